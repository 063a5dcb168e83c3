//! ccache above alcc, and distcc below it.

use crate::Desk;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

over_each_compiler![
    #[ignore = "needs ccache"]
    ccache_hits_until_a_lock_changes,
    #[ignore = "needs distcc"]
    distcc_compiles_the_translation,
];

fn ccache_hits_until_a_lock_changes(desk: &Desk) {
    let original = desk.read("ledger.h");
    for mode in ["CCACHE_DIRECT", "CCACHE_NODIRECT"] {
        let ccache = |arguments: &str| {
            let job = desk.command("ccache").args(arguments.split(' ')).env("CCACHE_DIR", desk.join(mode));
            let job = job.env("CCACHE_TEMPDIR", desk.join("ccache-tmp")).env(mode, "1");
            job.env("CCACHE_SLOPPINESS", "include_file_mtime,include_file_ctime").succeed()
        };
        let is_hit = || {
            ccache("--zero-stats");
            assert_eq!(ccache("alcc -Wall -O2 -MD -c ledger.c").stderr, "");
            let counters = ccache("--print-stats").stdout;
            let is_one = |name: &str| counters.lines().any(|line| line == format!("{name}\t1"));
            let hit = if mode == "CCACHE_DIRECT" { "direct_cache_hit" } else { "preprocessed_cache_hit" };
            assert!(is_one(hit) != is_one("cache_miss"), "{counters}");
            is_one(hit)
        };
        desk.write("ledger.h", &original);
        assert_eq!([is_hit(), is_hit()], [false, true], "{mode}");
        desk.build("main.c ledger.o fee.c");
        desk.assert_works("a.out");
        desk.edit("ledger.h", "(ledger)->lock", "(ledger)->spare");
        assert_eq!([is_hit(), is_hit()], [false, true], "{mode}");
    }
}

/// A `distccd` on the loopback interface.
struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn start(desk: &Desk) -> Self {
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).and_then(|it| it.local_addr()).unwrap().port();
        let process = Command::new("distccd")
            .args(
                "--daemon --no-detach --listen 127.0.0.1 --allow 127.0.0.1 --jobs 1 --lifetime 300"
                    .split(' '),
            )
            .args(["--log-stderr", "--log-level", "info", "--port", &port.to_string()])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(std::fs::File::create(desk.join("distccd.log")).unwrap())
            .spawn()
            .expect("distccd starts");
        let server = Self { process, port };
        for _ in 0..600 {
            if TcpStream::connect((Ipv4Addr::LOCALHOST, port)).is_ok() {
                return server;
            }
            thread::sleep(Duration::from_millis(50));
        }
        panic!("distccd does not listen: {}", desk.read("distccd.log"));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // SAFETY: takes no pointer, and the process is a child that has not been waited for.
        unsafe { libc::kill(self.process.id() as libc::pid_t, libc::SIGTERM) };
        let _ = self.process.wait();
    }
}

fn distcc_compiles_the_translation(desk: &Desk) {
    let server = Server::start(desk);
    desk.edit("ledger.c", "    ledger->total", "    int idle;\n    ledger->total");
    let outcome = (desk.alcc("-Wall -O2 -MD main.c ledger.c fee.c"))
        .env("ALCC_CC", format!("distcc {}", desk.compiler))
        .env("DISTCC_HOSTS", format!("127.0.0.1:{}", server.port))
        .env("DISTCC_DIR", desk.path())
        .env("DISTCC_FALLBACK", "0")
        .succeed();
    assert_eq!(outcome.stderr.matches("warning:").count(), 1, "{outcome}");
    desk.assert_works("a.out");
    drop(server);
    let log = desk.read("distccd.log");
    assert!(log.lines().any(|line| line.contains("COMPILE_OK") && line.ends_with("/ledger.i")), "{log}");
}
