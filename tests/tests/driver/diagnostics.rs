//! What alcc itself says about a source. Each file of `tests/diagnostics` has a snapshot beside it;
//! a first line of `// flags: ...` gives it flags. `INSTA_UPDATE=always` rewrites the snapshots.

use crate::Desk;
use alcc_tests::{alcc_path, root};
use std::fs;

over_each_compiler![
    messages_match_their_snapshots,
    #[ignore = "needs script"]
    colour_follows_the_terminal_and_no_color,
];

fn messages_match_their_snapshots(desk: &Desk) {
    let folder = root().join("tests/diagnostics");
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(&folder);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".c") else { continue };
        let text = fs::read_to_string(&path).unwrap();
        let flags = text.lines().next().and_then(|line| line.strip_prefix("// flags:")).unwrap_or_default();
        desk.write(format!("{name}.c"), &text);
        let outcome = desk.alcc(&format!("{flags} -c {name}.c")).run();
        let is_error = outcome.stderr.starts_with("error");
        assert_eq!(outcome.status.code(), Some(is_error.into()), "{outcome}");
        assert_eq!(desk.join(format!("{name}.o")).exists(), !is_error, "{outcome}");
        insta::allow_duplicates!(insta::assert_snapshot!(name, outcome.stderr));
    }
}

fn colour_follows_the_terminal_and_no_color(desk: &Desk) {
    desk.write("wrong.c", "#pragma atomic lock\nvoid f(void) {}\n");
    for arguments in ["-c wrong.c", "-c -fal-remarks ledger.c"] {
        let is_coloured = |variable: &str, value: &str| {
            let command = format!("'{}' {arguments}", alcc_path().display());
            let terminal = desk.command("script --quiet /dev/null --command").arg(command);
            let shown =
                terminal.env("TERM", "xterm").env_remove("NO_COLOR").env(variable, value).succeed().stdout;
            assert!(shown.contains("error") || shown.contains("remark"), "{shown}");
            shown.contains('\x1b')
        };
        let choices = [("NO_COLOR", ""), ("NO_COLOR", "1"), ("TERM", "dumb")];
        assert_eq!(choices.map(|(variable, value)| is_coloured(variable, value)), [true, false, false]);
    }
}
