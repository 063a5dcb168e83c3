//! What `-fal-elide-pthread` says and leaves alone. The programs `elision_*` test what it does.

use alcc_tests::{Configuration, STRICT, Scratch, fixture, root};
use std::fs;

const FLAG: &str = "-fal-elide-pthread";

const COUNTER: &str = "#include <pthread.h>
pthread_mutex_t guard = PTHREAD_MUTEX_INITIALIZER;
long count;
void add(void)
{
    pthread_mutex_lock(&guard);
    count++;
    pthread_mutex_unlock(&guard);
}
";

#[test]
fn each_lock_call_gets_its_verdict() {
    let (scratch, source) = (Scratch::new(), fixture("elision/refused.c"));
    let said = scratch.alcc().args(STRICT).args([FLAG, "-fal-remarks", "-c"]).arg(&source).succeed().stderr;
    let text = fs::read_to_string(&source).unwrap();
    let mut verdicts = 0;
    for (index, line) in text.lines().enumerate().skip(1) {
        let Some((_, comment)) = line.split_once("/* ") else { continue };
        let (place, verdict) = (format!("refused.c:{}:", index + 1), comment.trim_end_matches(" */"));
        assert!(
            said.lines().any(|it| it.contains(&place) && it.contains(verdict)),
            "{place} {verdict}\n{said}"
        );
        verdicts += 1;
    }
    assert_eq!(said.matches("remark: the region of").count() + 1, verdicts, "{said}");
}

/// A region that is refused is not counted, so the program's statistics cannot show this.
#[test]
fn every_shape_is_elided() {
    let (scratch, source) = (Scratch::new(), root().join("tests/programs/elision_shapes.c"));
    let said = scratch.alcc().args([FLAG, "-fal-remarks", "-c"]).arg(source).succeed().stderr;
    let refused: Vec<_> = said.lines().filter(|line| line.contains("not elided")).collect();
    assert!(
        said.contains("` is elided") && refused.iter().all(|line| line.contains("may give up")),
        "{said}"
    );
}

#[test]
fn what_would_force_the_mutex_is_named() {
    let scratch = Scratch::new();
    scratch.write(
        "a.c",
        format!("int puts(const char *);\n{}", COUNTER.replace("count++;", "if (++count == 9) puts(\"\");")),
    );
    let said = scratch.alcc().args([FLAG, "-fal-remarks", "-c", "a.c"]).succeed().stderr;
    assert!(said.contains("`guard` is elided") && said.contains("puts") && !said.contains("__al_"), "{said}");
}

#[test]
fn a_function_without_a_region_keeps_its_text() {
    let scratch = Scratch::new();
    let kept = "void take(int n) { if (n) count++, pthread_mutex_lock(&guard); }";
    scratch.write("a.c", format!("{COUNTER}{kept}\n"));
    assert!(scratch.alcc().args([FLAG, "-fal-emit-c", "a.c"]).succeed().stdout.contains(kept));
}

#[test]
fn the_statistics_and_the_report_name_the_variable_and_the_line() {
    let scratch = Scratch::new();
    scratch.write("a.c", format!("{COUNTER}int main(void) {{ for (int i = 0; i < 100; i++) add(); }}\n"));
    scratch.alcc().args([FLAG, "-O2", "a.c", "-o", "a"]).succeed();
    for (configuration, counter) in [(Configuration::STM, "commits"), (Configuration::ADAPTIVE, "mutex")] {
        let (_, statistics) = scratch.program("a").measure(configuration);
        let (lock, section) = (&statistics.json["locks"][0], &statistics.json["sections"][0]);
        assert!(lock["name"] == "guard" && lock["elided"] == true && lock[counter] == 100, "{lock}");
        assert!(section["line"] == 6 && section["function"] == "add" && section[counter] == 100, "{section}");
        scratch.write("stats.json", statistics.json.to_string());
        let report = scratch.alcc().args(["--report", "stats.json"]).succeed().stdout;
        assert!(["guard", "a.c:6", "elided"].iter().all(|word| report.contains(word)), "{report}");
    }
}

#[test]
fn a_library_built_without_alcc_shares_the_mutex() {
    let scratch = Scratch::new();
    scratch.write("library.c", COUNTER);
    scratch.write(
        "main.c",
        "#include <pthread.h>
        extern pthread_mutex_t guard;
        extern long count;
        void add(void);
        static void *work(void *is_foreign) {
            for (int i = 0; i < 50000; i++) {
                if (is_foreign) { add(); continue; }
                pthread_mutex_lock(&guard);
                count++;
                pthread_mutex_unlock(&guard);
            }
            return 0;
        }
        int main(void) {
            pthread_t threads[4];
            for (long i = 0; i < 4; i++) pthread_create(&threads[i], 0, work, (void *)(i % 2));
            for (int i = 0; i < 4; i++) pthread_join(threads[i], 0);
            return count != 200000;
        }",
    );
    scratch.tool("cc").args(["-O2", "-shared", "-fPIC", "library.c", "-o", "library.so"]).succeed();
    scratch.alcc().args([FLAG, "-O2", "main.c", "./library.so", "-o", "main"]).succeed();
    for configuration in Configuration::ALL {
        scratch.program("main").configured(configuration).succeed();
    }
    scratch.program("main").measure(Configuration::STM).1.assert_transactional();
}

/// The loader may put another function in its place, which may take another lock.
#[test]
fn an_exported_function_of_a_shared_library_is_no_wrapper() {
    let scratch = Scratch::new();
    let wrapper = "void begin(void) { pthread_mutex_lock(&guard); }\n";
    scratch.write(
        "a.c",
        format!("{COUNTER}{wrapper}void f(void) {{ begin(); pthread_mutex_unlock(&guard); }}\n"),
    );
    let elided = |flag| {
        let said = scratch.alcc().args([FLAG, "-fal-remarks", "-c", "a.c", flag]).succeed().stderr;
        said.matches("` is elided").count()
    };
    assert_eq!((elided("-fPIE"), elided("-fPIC")), (2, 1));
}
