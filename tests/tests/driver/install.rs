//! An installed alcc needs nothing from the checkout. `make distcheck` tries cargo's ways to install.

use crate::Desk;
use alcc_tests::{alcc_path, root};
use std::fs;

fn make(desk: &Desk, target: &str, variable: &str, folder: &str) {
    (desk.command("make CARGO=true -C").arg(root()).arg(target))
        .arg(format!("BUILT_ALCC={}", alcc_path().display()))
        .arg(format!("{variable}={}", desk.join(folder).display()))
        .succeed();
}

#[test]
#[ignore = "needs make and man"]
fn make_installs_and_uninstalls() {
    let desk = Desk::new("cc");
    make(&desk, "install", "PREFIX", "my prefix");
    desk.program("my prefix/bin/alcc")
        .args(["-I", "my prefix/include", "main.c", "ledger.c", "fee.c"])
        .succeed();
    desk.assert_works("a.out");
    let page = desk.command("man --warnings -M").arg(desk.join("my prefix/share/man")).arg("alcc").succeed();
    assert!(page.stdout.contains("-fal-clone") && page.stderr.is_empty(), "{page}");

    make(&desk, "uninstall", "PREFIX", "my prefix");
    let is_left = |name: &String| name.starts_with("my prefix") && desk.join(name).is_file();
    assert_eq!(desk.files().into_iter().find(is_left), None);
}

#[test]
#[ignore = "needs make and tar"]
fn the_tarball_builds_its_own_example() {
    let desk = Desk::new("cc");
    make(&desk, "dist", "DIST_FOLDER", "dist");
    let tarball = fs::read_dir(desk.join("dist")).unwrap().next().unwrap().unwrap().path();
    desk.command("tar --strip-components=1 -xf").arg(tarball).succeed();
    desk.program("bin/alcc").args(["-O2", "examples/records.c"]).succeed();
    desk.assert_works("a.out");
}
