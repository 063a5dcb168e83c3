//! Paths, small files and messages, without stdio: the program may hold its locks.

use super::{keeping_errno, number, process_id, system_call};
use core::ffi::{CStr, c_char, c_int};
use core::fmt::{self, Write};

const AT_FDCWD: usize = -100isize as usize;
const O_CLOEXEC: usize = 0o2000000;
const O_WRONLY_CREAT_TRUNC: usize = 0o1101;
const EINTR: c_int = 4;
const ENAMETOOLONG: c_int = 36;
const PATH_MAX: usize = 4096;

unsafe extern "C" {
    safe fn abort() -> !;
    fn getcwd(buffer: *mut u8, size: usize) -> *mut u8;
    fn rename(from: *const c_char, to: *const c_char) -> c_int;
    fn unlink(path: *const c_char) -> c_int;
    /// In the C half, which knows `struct stat`: 0 for a link, a device or a pipe.
    fn __al_is_replaceable(path: *const c_char) -> c_int;
}

/// A C string of bounded length. All zero bytes are the empty path.
pub struct Path {
    bytes: [u8; PATH_MAX],
    length: usize,
}

impl Path {
    /// `None` if the result is too long.
    pub fn join(parts: &[&[u8]]) -> Option<Self> {
        let mut path = Self { bytes: [0; PATH_MAX], length: 0 };
        parts.iter().try_for_each(|part| path.push(part))?;
        Some(path)
    }

    /// Starts a relative path at the current directory, which the program may leave later.
    pub fn absolute(path: &[u8]) -> Option<Self> {
        let mut directory = [0; PATH_MAX];
        // SAFETY: the size is the buffer's.
        let mut find = || keeping_errno(|| unsafe { getcwd(directory.as_mut_ptr(), PATH_MAX) }).0;
        if path.starts_with(b"/") || find().is_null() {
            return Self::join(&[path]);
        }
        Self::join(&[CStr::from_bytes_until_nul(&directory).ok()?.to_bytes(), b"/", path])
    }

    /// Replaces each `%p` with the process id.
    pub fn with_process_id(mut pattern: &[u8]) -> Option<Self> {
        let mut path = Self::join(&[])?;
        while let Some(at) = pattern.windows(2).position(|pair| pair == b"%p") {
            path.push(&pattern[..at])?;
            write!(path, "{}", process_id()).ok()?;
            pattern = &pattern[at + 2..];
        }
        path.push(pattern).map(|()| path)
    }

    fn push(&mut self, part: &[u8]) -> Option<()> {
        self.bytes[..PATH_MAX - 1].get_mut(self.length..self.length + part.len())?.copy_from_slice(part);
        self.length += part.len();
        Some(())
    }

    pub fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.bytes).unwrap_or_default()
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.as_c_str().to_bytes()
    }
}

impl Write for Path {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push(text.as_bytes()).ok_or(fmt::Error)
    }
}

fn open(path: &CStr, flags: usize) -> Result<usize, c_int> {
    // SAFETY: the path is a C string.
    unsafe { system_call(number::OPENAT, [AT_FDCWD, path.as_ptr() as usize, flags | O_CLOEXEC, 0o666]) }
}

fn close(file: usize) -> Result<(), c_int> {
    // SAFETY: the callers opened the file, and do not use it again.
    unsafe { system_call(number::CLOSE, [file, 0, 0, 0]) }.map(drop)
}

/// As much of a small file as fits in the buffer.
pub fn read_start<'a>(path: &CStr, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
    let file = open(path, 0).ok()?;
    // SAFETY: the size is the buffer's.
    let length = unsafe { system_call(number::READ, [file, buffer.as_mut_ptr() as usize, buffer.len(), 0]) };
    close(file).ok()?;
    buffer.get(..length.ok()?)
}

/// A buffered file that remembers its first error.
pub struct Output {
    file: usize,
    buffer: [u8; 1024],
    length: usize,
    status: Result<(), c_int>,
}

impl Output {
    fn fill(file: usize, contents: impl FnOnce(&mut Self) -> fmt::Result) -> Result<(), c_int> {
        let mut output = Self { file, buffer: [0; 1024], length: 0, status: Ok(()) };
        // The only errors are those that `status` has.
        let _ = contents(&mut output);
        output.flush();
        output.status
    }

    /// Writes a file whole or not at all. What a rename would destroy, like `/dev/stdout`, is written in place.
    pub fn replace(path: &Path, contents: impl FnOnce(&mut Self) -> fmt::Result) -> Result<(), c_int> {
        let create = |path: &Path| {
            let file = open(path.as_c_str(), O_WRONLY_CREAT_TRUNC)?;
            Self::fill(file, contents).and(close(file))
        };
        // SAFETY: the path is a C string.
        if keeping_errno(|| unsafe { __al_is_replaceable(path.as_c_str().as_ptr()) }).0 == 0 {
            return create(path);
        }
        let mut draft = Path::join(&[path.as_bytes()]).ok_or(ENAMETOOLONG)?;
        write!(draft, ".{}.tmp", super::kernel_thread_id()).map_err(|_| ENAMETOOLONG)?;
        let (from, to) = (draft.as_c_str().as_ptr(), path.as_c_str().as_ptr());
        // SAFETY: both are C strings.
        let result = create(&draft).and_then(|()| match keeping_errno(|| unsafe { rename(from, to) }) {
            (0, _) => Ok(()),
            (_, errno) => Err(errno),
        });
        if result.is_err() {
            // SAFETY: as above.
            keeping_errno(|| unsafe { unlink(from) });
        }
        result
    }

    fn flush(&mut self) {
        let mut rest = &self.buffer[..core::mem::take(&mut self.length)];
        while !rest.is_empty() && self.status.is_ok() {
            // SAFETY: the address and the size are the slice's.
            match unsafe { system_call(number::WRITE, [self.file, rest.as_ptr() as usize, rest.len(), 0]) } {
                Ok(written) => rest = &rest[written..],
                Err(EINTR) => {}
                Err(errno) => self.status = Err(errno),
            }
        }
    }
}

impl Write for Output {
    #[inline(never)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for &byte in text.as_bytes() {
            if self.length == self.buffer.len() {
                self.flush();
            }
            self.buffer[self.length] = byte;
            self.length += 1;
        }
        self.status.map_err(|_| fmt::Error)
    }
}

/// The user's bytes, shown on one line.
pub struct Lossy<'a>(pub &'a [u8]);

impl Lossy<'_> {
    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().first().map(|_| char::REPLACEMENT_CHARACTER))
        })
    }
}

impl fmt::Display for Lossy<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.characters()
            .try_for_each(|each| out.write_char(if each.is_ascii_control() { '?' } else { each }))
    }
}

pub fn warn(message: fmt::Arguments) {
    // With standard error gone there is nobody left to tell.
    let _ = Output::fill(2, |out| writeln!(out, "alcc: {message}"));
}

#[cold]
pub fn die(message: fmt::Arguments) -> ! {
    warn(message);
    abort()
}
