//! Keeps a standard stream that was closed for the compiler closed for the program that it runs.
//!
//! Before `main`, Rust opens `/dev/null` in place of each closed stream. A program would inherit
//! that, and lose its output in silence. So this fills the places first, with descriptors that
//! `exec` closes.

#![allow(unsafe_code)]

#[used]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = fill_closed_streams;

extern "C" fn fill_closed_streams() {
    for number in libc::STDIN_FILENO..=libc::STDERR_FILENO {
        // SAFETY: the path is a C string. `open` takes the lowest free number, which is this one.
        unsafe {
            if libc::fcntl(number, libc::F_GETFD) < 0 {
                libc::open(c"/dev/null".as_ptr(), libc::O_RDWR | libc::O_CLOEXEC);
            }
        }
    }
}
