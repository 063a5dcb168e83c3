//! What a test program's leading comments ask for. `programs/README.md` lists the forms.

use crate::{Configuration, Statistics};

#[derive(Default)]
pub struct Directives {
    pub flags: Vec<String>,
    pub expectations: Vec<Expectation>,
    pub fatal_runs: Vec<FatalRun>,
    pub unsanitized: bool,
}

/// Run with `argument`, the program is aborted with a message that holds each of `phrases`.
pub struct FatalRun {
    pub argument: String,
    pub phrases: Vec<String>,
}

/// What the totals must be in one mode.
pub struct Expectation {
    mode: String,
    claim: Claim,
}

enum Claim {
    Transactional,
    /// Each side is a number or the name of a counter.
    Comparison {
        left: String,
        holds: fn(&u64, &u64) -> bool,
        right: String,
        text: String,
    },
}

impl Directives {
    /// Adds those of one source file.
    pub fn read(&mut self, source: &str) {
        let comments = source.lines().map_while(|line| line.strip_prefix("//"));
        for (head, value) in comments.filter_map(|comment| comment.split_once(':')) {
            let value = value.trim();
            match head.split_whitespace().collect::<Vec<_>>()[..] {
                ["flags"] => self.flags.extend(value.split_whitespace().map(str::to_owned)),
                ["unsanitized"] => self.unsanitized = true,
                ["expect"] => self.expectations.push(Expectation::new("stm", value)),
                ["expect", mode] => self.expectations.push(Expectation::new(mode, value)),
                ["fatal", argument] => self.fatal_runs.push(FatalRun {
                    argument: argument.to_owned(),
                    phrases: value.split("...").map(|phrase| phrase.trim().to_owned()).collect(),
                }),
                // Prose starts with a capital, so this is a misspelling that would check nothing.
                [word] | [word, _] if word.chars().all(|letter| letter.is_ascii_lowercase()) => {
                    panic!("unknown directive {head:?}")
                }
                _ => {}
            }
        }
    }
}

impl Expectation {
    pub fn new(mode: &str, text: &str) -> Self {
        assert!(Configuration::ALL.iter().any(|known| known.mode == mode), "unknown mode {mode:?}");
        let claim = match text.split_whitespace().collect::<Vec<_>>()[..] {
            ["transactions"] => Claim::Transactional,
            ["some-transactions"] => return Self::new(mode, "commits > 0"),
            [left, operator, right] => {
                let holds = match operator {
                    "==" => u64::eq,
                    "<" => u64::lt,
                    "<=" => u64::le,
                    ">" => u64::gt,
                    ">=" => u64::ge,
                    _ => panic!("unknown comparison {operator:?}"),
                };
                Claim::Comparison { left: left.into(), holds, right: right.into(), text: text.into() }
            }
            _ => panic!("unknown expectation {text:?}"),
        };
        Self { mode: mode.to_owned(), claim }
    }

    pub fn check(&self, configuration: Configuration, statistics: &Statistics) {
        let value = |side: &str| side.parse().unwrap_or_else(|_| statistics.total(side));
        match &self.claim {
            _ if self.mode != configuration.mode => {}
            Claim::Transactional => statistics.assert_transactional(),
            Claim::Comparison { left, holds, right, text } => {
                assert!(holds(&value(left), &value(right)), "{configuration}: expected {text}: {statistics}")
            }
        }
    }
}
