//! Writes a file whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Keeps the file that `new` is about to replace as `.bak`, `.bak2` and so on, unless it is kept already. Returns the copy.
pub fn back_up(path: &Path, new: &[u8]) -> io::Result<Option<PathBuf>> {
    if !path.is_file() {
        return Ok(None);
    }
    let old = std::fs::read(path)?;
    if old == new {
        return Ok(None);
    }
    let endings = std::iter::once("bak".to_owned()).chain((2..).map(|number: u32| format!("bak{number}")));
    let mut copies = endings.map(|ending| path.with_added_extension(ending));
    match copies.find(|copy| !copy.exists() || std::fs::read(copy).is_ok_and(|kept| kept == old)) {
        Some(copy) if !copy.exists() => save(&copy, &old).map(|()| Some(copy)),
        _ => Ok(None),
    }
}

/// Writes beside `path`, syncs, and only then takes its place.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced, and a folder gives the right error this way.
        return std::fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that the user's umask applies.
    let create = |path: &Path| std::fs::File::options().write(true).create_new(true).open(path);
    let mut file = tempfile::Builder::new().prefix(".antmoot").make_in(folder, create)?;
    // Network folders that give every file the same permissions refuse to set them.
    if let Some(metadata) = existing
        && metadata.permissions() != file.as_file().metadata()?.permissions()
    {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path).map(drop).map_err(|error| error.error)
}
