//! The real program in a real pseudo-terminal, read through its screen.

mod games;
mod manners;
mod openssh;
mod saving;
#[cfg(target_os = "linux")]
mod signals;
mod window;
