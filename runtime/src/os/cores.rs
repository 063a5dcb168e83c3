//! What the kernel says of the cores that this process may use.

use super::file::{Path, read_start};
use super::keeping_errno;
use core::ffi::c_int;

unsafe extern "C" {
    fn sched_getaffinity(process: c_int, size: usize, set: *mut u64) -> c_int;
    safe fn sched_getcpu() -> c_int;
}

pub fn current_core() -> u32 {
    keeping_errno(|| sched_getcpu()).0 as u32
}

/// A bit for each core that the calling thread may run on.
pub fn allowed_cores() -> [u64; 64] {
    let mut set = [0; 64];
    // SAFETY: the size is the buffer's.
    let (result, _) = keeping_errno(|| unsafe { sched_getaffinity(0, size_of_val(&set), set.as_mut_ptr()) });
    if result == 0 { set } else { [u64::MAX; 64] }
}

/// The cgroup's limit, in cores. Finding it reads files.
pub fn core_quota() -> Option<u32> {
    unified_quota().or_else(legacy_quota)
}

/// The tightest `cpu.max` from the process's cgroup up to the root.
fn unified_quota() -> Option<u32> {
    let mut buffer = [0; 1024];
    let membership = read_start(c"/proc/self/cgroup", &mut buffer)?;
    let group = membership.split(|&byte| byte == b'\n').find_map(|line| line.strip_prefix(b"0::"))?;
    let ancestors = (0..=group.len()).filter(|&end| group.get(end).is_none_or(|&byte| byte == b'/'));
    let quota_of = |end: usize| {
        let path = Path::join(&[b"/sys/fs/cgroup", &group[..end], b"/cpu.max"])?;
        let mut buffer = [0; 64];
        let mut fields = read_start(path.as_c_str(), &mut buffer)?.split(|&byte| byte == b' ');
        cores_of(fields.next()?, fields.next()?)
    };
    ancestors.filter_map(quota_of).min()
}

fn legacy_quota() -> Option<u32> {
    let (mut quota, mut period) = ([0; 32], [0; 32]);
    cores_of(
        read_start(c"/sys/fs/cgroup/cpu/cpu.cfs_quota_us", &mut quota)?,
        read_start(c"/sys/fs/cgroup/cpu/cpu.cfs_period_us", &mut period)?,
    )
}

/// `None` for a quota of "max" or "-1".
fn cores_of(quota: &[u8], period: &[u8]) -> Option<u32> {
    let number = |text: &[u8]| str::from_utf8(text.trim_ascii()).ok()?.parse::<u32>().ok();
    Some(number(quota)?.div_ceil(number(period)?.max(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quota_rounds_up_to_whole_cores() {
        assert_eq!(cores_of(b"150000", b"100000\n"), Some(2));
        assert_eq!(cores_of(b"max", b"100000\n"), None);
        assert_eq!(cores_of(b"-1\n", b"100000\n"), None);
    }
}
