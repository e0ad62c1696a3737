//! The real program in a real pseudo-terminal, read through its screen.
#![cfg(unix)]

mod games;
mod manners;
mod openssh;
mod saving;
mod window;
