//! The page of `alcc --report --html`, as text and in a real browser.

use alcc_tests::{Job, Scratch};
use serde_json::{Value, json};

const HOSTILE: &str = r#""'></title></script><img src=x onerror="document.title='run'">&lt;"#;

fn page(scratch: &Scratch) -> String {
    let call = json!({"what": HOSTILE, "file": HOSTILE, "line": 1, "count": 1});
    let switch = |at_ns, from, to| json!({"at_ns": at_ns, "from": from, "to": to, "reason": HOSTILE});
    let file = json!({
        "version": 1, "elapsed_ns": 1000, "mode": HOSTILE, "policy": HOSTILE, "totals": {"mutex": 1},
        "locks": [
            {"name": "b", "wait_ns": 3000, "mutex": 9, "commits": 50, "aborts": 50, "switches": 2,
             "aborts_by_cause": {"read": 40, "capacity": 10, "memory": 0},
             "history": [switch(100, "mutex", "stm"), switch(600, "stm", "read")]},
            {"name": "a", "wait_ns": 2000, "mutex": 1000, "switches": 70, "history": [switch(800, "stm", "mutex")]},
            {"name": HOSTILE, "file": HOSTILE, "mode": HOSTILE, "mutex": 80, "aborts": 1,
             "aborts_by_cause": {HOSTILE: 1}, "conflicts": [call], "irrevocable_calls": [call]},
        ],
        "sections": [{"file": HOSTILE, "function": HOSTILE, "lock": HOSTILE, "locks": [2]}],
    });
    scratch.write("<img>.json", file.to_string());
    scratch.alcc().args(["--report", "<img>.json", "--html", "page.html"]).succeed();
    scratch.read("page.html")
}

#[test]
fn names_are_escaped() {
    let page = page(&Scratch::new());
    assert!(page.contains("&lt;img src=x onerror=&quot;document.title='run'&quot;&gt;&amp;lt;"));
    assert!(!page.contains("<img") && !page.contains("onerror=\""));
}

/// Opens the page in Chromium, and gives the value of a JavaScript expression there.
fn evaluate(expression: &str) -> Value {
    let scratch = Scratch::new();
    let probe = format!(
        "<script>addEventListener('load', () => {{
            const all = (selector, within = document) => [...within.querySelectorAll(selector)];
            const bytes = new TextEncoder().encode(JSON.stringify({expression}));
            document.body.textContent = `RESULT[${{bytes}}]`;
        }})</script>"
    );
    scratch.write("probe.html", page(&scratch) + &probe);
    let mut chromium = Job::new("chromium").uncapped().args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--dump-dom",
    ]);
    // SAFETY: geteuid has no preconditions.
    if unsafe { libc::geteuid() } == 0 {
        chromium = chromium.arg("--no-sandbox");
    }
    let profile = format!("--user-data-dir={}", scratch.join("profile").display());
    let dom = chromium.arg(profile).arg(scratch.join("probe.html")).succeed().stdout;
    let result = dom.split_once("<body>RESULT").and_then(|(_, rest)| rest.split_once("</body>"));
    let bytes: Vec<u8> =
        serde_json::from_str(result.unwrap_or_else(|| panic!("no result in {dom}")).0).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs chromium"]
fn the_page_draws_sorts_and_keeps_names_as_text() {
    let seen = evaluate(
        "{
            title: document.title,
            names: all('#locks tbody tr').map(row => row.cells[0].textContent),
            fetched: all('img, link, [src], [href]').length + performance.getEntriesByType('resource').length,
            bars: all('.bar').map(bar => all('i', bar).map(part =>
                `${part.className} ${Math.round(100 * part.offsetWidth / bar.offsetWidth)}`).join()),
            colours: new Set(all('#modes .key i').map(part => getComputedStyle(part).backgroundColor)).size,
            sorted: ['Mutex', 'Mutex', 'Lock'].map(name => {
                all('#locks th button').find(button => button.textContent == name).click();
                return all('#locks tbody tr').map(row => row.cells[5].textContent).join(' ');
            }),
        }",
    );
    let expected = json!({
        "title": "Locks in <img>.json",
        "names": ["b", "a", HOSTILE],
        "fetched": 0,
        "bars": ["mutex 10,stm 50,read 40", "unknown 80,mutex 20", "unknown 100", "read 40,capacity 10", "unknown 100"],
        "colours": 4,
        "sorted": ["1,000 80 9", "9 80 1,000", "80 1,000 9"],
    });
    assert_eq!(seen, expected);
}
