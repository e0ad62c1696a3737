//! The real program in a real pseudo-terminal, read through its screen.

mod chromium;
mod games;
mod hosting;
mod manners;
mod openssh;
mod phone;
mod saving;
#[cfg(target_os = "linux")]
mod signals;
mod window;
