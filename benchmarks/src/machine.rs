//! What the figures were measured on.

use std::process::Command;
use std::sync::LazyLock;
use std::{fs, thread};

use crate::build::PLAIN_COMPILER;

/// Those that this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

pub fn compiler() -> &'static str {
    static VERSION: LazyLock<String> = LazyLock::new(|| {
        let output = Command::new(PLAIN_COMPILER).arg("-dumpfullversion").output();
        let version = output.map(|output| output.stdout).unwrap_or_default();
        format!("GCC {}", String::from_utf8_lossy(&version).trim())
    });
    &VERSION
}

pub fn describe() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model =
        cpuinfo.lines().find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
    let hosted = if cpuinfo.contains(" hypervisor") { " in a virtual machine" } else { "" };
    let release = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let kernel = release.trim().split(['-', '+']).next().unwrap_or_default();
    let model = model.unwrap_or(std::env::consts::ARCH);
    format!("{} cores of {model}{hosted}, Linux {kernel}, {}", cores(), compiler())
}
