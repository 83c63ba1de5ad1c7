//! Keeps glibc's allocator from spending a capped address space on threads.

/// glibc reserves 64 MiB for each thread that allocates, and where that fails it takes a page for every allocation.
/// It reads the setting against this only as a process starts, so under a cap the command starts again.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn share_one_under_a_cap() {
    use std::env;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    const ARENAS: &str = "MALLOC_ARENA_MAX";
    if !denote_kernel::Room::of_process().is_capped || env::var_os(ARENAS).is_some() {
        return;
    }
    let mut arguments = env::args_os();
    if let (Ok(program), Some(name)) = (env::current_exe(), arguments.next()) {
        // It returns only if it fails, and a small program runs even so.
        let _ = Command::new(program).arg0(name).args(arguments).env(ARENAS, "1").exec();
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn share_one_under_a_cap() {}
