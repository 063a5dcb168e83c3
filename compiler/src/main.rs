use std::process::ExitCode;

fn main() -> ExitCode {
    alcc::driver::run(std::env::args_os().skip(1).collect())
}
