//! Counts the barriers in instrumented clones, so that a rule that stops firing fails a test, and so does
//! one that fires where it must not.

use alcc_tests::Scratch;

const OPENING: &str = "
    #include <adaptive_lock.h>
    al_t lock;
    struct node { long key, value; struct node *left, *right; } *root;
    long total, other;
    void unknown(void *);
";

/// The emitted text that follows the prelude, without line markers.
fn emitted(source: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("case.c", format!("{OPENING}{source}"));
    scratch.alcc().args(["-fal-emit-c", "case.c", "-o", "case.i"]).succeed();
    let text = scratch.read("case.i");
    let lines = text[text.find("al_t lock;").unwrap()..].lines();
    lines.filter(|line| !line.starts_with("# ")).collect::<Vec<_>>().join("\n")
}

/// The loads and the stores in the instrumented clone of the one section in `body`.
fn barriers(declarations: &str, body: &str) -> (usize, usize) {
    let text =
        emitted(&format!("{declarations} static long f(struct node *n, long k) {{ {body} return k; }}"));
    let clone = &text[text.find("int __al_stm1_f(").unwrap()..];
    let clone = &clone[..clone.find("static __inline__").unwrap()];
    let count = |names: [&str; 2]| names.iter().map(|name| clone.matches(name).count()).sum();
    (count(["__al_load(", "__al_load_object("]), count(["__al_store(", "__al_store_object("]))
}

fn in_section(statements: &str) -> (usize, usize) {
    barriers("", &format!("atomic (lock) {{ {statements} }}"))
}

#[test]
fn globals_and_pointers_have_barriers() {
    assert_eq!(in_section("total = n->left->key;"), (2, 1));
    assert_eq!(in_section("total += 2;"), (1, 1));
}

#[test]
fn a_sections_own_locals_have_none() {
    assert_eq!(in_section("long a[4] = { k }, b = a[1]; a[2] = b++; unknown(&b); k = b;"), (0, 0));
}

#[test]
fn outer_locals_have_barriers_only_if_a_pointer_may_reach_them() {
    assert_eq!(barriers("", "long a = 0; atomic (lock) { a += k; } k = a;"), (0, 0));
    assert_eq!(barriers("", "long a = 0; atomic (lock) { a += k; } unknown(&a);"), (1, 1));
}

#[test]
fn outer_arrays_have_none_while_nothing_writes_them() {
    assert_eq!(barriers("", "long a[4] = { k }; atomic (lock) { k = a[k]; }"), (0, 0));
    assert_eq!(barriers("", "long a[4] = { k }; atomic (lock) { a[0] = a[k]; }"), (1, 1));
    assert_eq!(barriers("", "long a[4] = { k }; unknown(a); atomic (lock) { k = a[k]; }"), (1, 0));
}

#[test]
fn constants_have_none() {
    assert_eq!(
        barriers("static const long table[] = { 1, 2 };", "atomic (lock) { k = table[k] + \"ab\"[k]; }"),
        (0, 0)
    );
    assert_eq!(in_section("static long never_written[] = { 1, 2 }; k = never_written[k];"), (0, 0));
    assert_eq!(barriers("extern const long table[];", "atomic (lock) { k = table[k]; }"), (1, 0));
    assert_eq!(barriers("const long *table;", "atomic (lock) { k = table[k]; }"), (2, 0));
}

#[test]
fn addresses_and_operands_that_never_run_have_none() {
    assert_eq!(
        in_section("long *p = &n->key; k = sizeof n->left->key + _Generic(total, long: 1) + !p;"),
        (0, 0)
    );
}

#[test]
fn a_repeated_load_has_none() {
    assert_eq!(in_section("if (k < n->key) n = n->left; else if (k > n->key) n = n->right;"), (3, 0));
    assert_eq!(in_section("while (n && n->key != k) n = k < n->key ? n->left : n->right;"), (3, 0));
    assert_eq!(in_section("k = n->left && n->left->key;"), (2, 0));
    assert_eq!(in_section("if (total >= k) total -= k;"), (1, 1));
    assert_eq!(in_section("long a = root->key, b = root->value; k = a + b;"), (3, 0));
}

#[test]
fn a_load_is_made_again_when_its_value_may_differ() {
    assert_eq!(in_section("k = n->key; total = 1; k += n->key;"), (2, 1));
    assert_eq!(in_section("k = n->key; unknown(0); k += n->key;"), (2, 0));
    assert_eq!(in_section("k = n->key; n++; k += n->key;"), (2, 0));
    assert_eq!(in_section("k = n->key; if (k) n = 0; k += n->key;"), (2, 0));
    assert_eq!(in_section("k = n->key; { struct node *n = 0; k += n->key; }"), (2, 0));
    assert_eq!(in_section("long a, *p = &a; a = 1; k = *p; a = 2; k += *p;"), (2, 0));
    assert_eq!(in_section("k = total; while (k--) other = total;"), (2, 1));
}

#[test]
fn a_load_is_made_again_when_the_first_may_not_have_run() {
    assert_eq!(in_section("if (k) k = total; k += total;"), (2, 0));
    assert_eq!(in_section("k = k && total; k += total;"), (2, 0));
    assert_eq!(in_section("if (k && total) k = 1; else k = total;"), (2, 0));
    assert_eq!(in_section("if ((k && total) == 0) k = total;"), (2, 0));
    assert_eq!(in_section("if (k && total || n) k = total;"), (2, 0));
    assert_eq!(in_section("k = total + (k ? total : 0);"), (2, 0));
    assert_eq!(in_section("if (k) goto late; k = total; late: k += total;"), (2, 0));
    assert_eq!(in_section("switch (k) { case 0: k = total; case 1: k += total; }"), (2, 0));
}

#[test]
fn a_function_is_cloned_only_where_a_clone_would_differ() {
    let text = emitted(
        "static long twice(long a) { return 2 * a; }
         static long look(void) { return twice(total); }
         static void set(void) { total = 1; }
         static void unused(void) { other = 1; }
         static void f(int a) { atomic (lock) { if (look() > a) set(); } }",
    );
    let is_cloned = |name: &str| text.contains(&format!("{name}("));
    assert!(is_cloned("__al_stm_look") && is_cloned("__al_stm_set") && is_cloned("__al_reader1_f"));
    for needless in
        ["__al_stm_twice", "__al_reader_twice", "__al_reader_look", "__al_reader_set", "__al_stm_unused"]
    {
        assert!(!is_cloned(needless), "{needless}");
    }
}

#[test]
fn only_real_loops_poll() {
    let polls = |body: &str| {
        emitted(&format!("static void f(long k) {{ atomic (lock) {{ {body} }} }}"))
            .matches("__al_lap(")
            .count()
    };
    assert_eq!(polls("do { total++; } while (0); goto end; end:;"), 0);
    assert_eq!(polls("while (k--); again: if (total) goto again;"), 2);
}
