//! Ends the compiler and removes the temporary files when a signal ends alcc.

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, c_int, pid_t};
use signal_hook::{iterator::Signals, low_level::emulate_default_handler};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem, ptr, thread};

/// What a signal must clear away.
pub struct Litter {
    pub folder: Option<PathBuf>,
    /// Temporary files outside the folder.
    pub strays: Vec<PathBuf>,
    pub child: Option<u32>,
}

impl Litter {
    pub fn remove_files(&mut self) {
        if let Some(folder) = self.folder.take() {
            let _ = fs::remove_dir_all(folder);
        }
        for stray in self.strays.drain(..) {
            let _ = fs::remove_file(stray);
        }
    }
}

static LITTER: Mutex<Litter> = Mutex::new(Litter { folder: None, strays: Vec::new(), child: None });

/// Holds signals off. Once one has come, this never returns.
pub fn hold() -> MutexGuard<'static, Litter> {
    LITTER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn watch() -> io::Result<()> {
    let mut signals =
        Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM].into_iter().filter(|&it| !is_ignored(it)))?;
    thread::Builder::new().spawn(move || signals.forever().for_each(end))?;
    Ok(())
}

/// As under `nohup`.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zero bytes are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

fn end(signal: c_int) {
    let mut litter = hold();
    if let Some(child) = litter.child {
        // SAFETY: neither call touches memory; a null status is allowed.
        unsafe {
            libc::kill(child as pid_t, signal);
            libc::waitpid(child as pid_t, ptr::null_mut(), 0);
        }
    }
    litter.remove_files();
    // The parent must see that the signal ended us, or a shell's loop would go on.
    let _ = emulate_default_handler(signal);
}
