//! Finds out which file imports which name from which other file. Test code is left out.
//!
//! It reads tokens and not a syntax tree, so that it also sees the paths inside macros.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream};

/// Such as `["line", "plan"]`.
pub type Path = Vec<String>;

type Tokens = Peekable<token_stream::IntoIter>;

pub struct Import {
    pub file: String,
    /// The module of that file, and the one that defines the name, however many others re-export it.
    pub by: Path,
    pub from: Path,
    pub name: String,
}

/// One path of a `use` declaration, and the name that it gets.
struct Use {
    path: Path,
    name: String,
    is_public: bool,
}

#[derive(Default)]
struct Module {
    file: String,
    uses: Vec<Use>,
    /// The paths outside `use` declarations. A lone word is a path too.
    paths: BTreeSet<Path>,
}

impl Module {
    fn read(&mut self, stream: TokenStream) {
        let (mut tokens, mut is_public) = (stream.into_iter().peekable(), false);
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) if group.to_string().replace(' ', "") == "[cfg(test)]" => {
                    skip_item(&mut tokens);
                }
                TokenTree::Group(group) => self.read(group.stream()),
                TokenTree::Ident(word) if word == "pub" => {
                    tokens.next_if(|token| is_group(token, Delimiter::Parenthesis));
                    is_public = true;
                    continue;
                }
                TokenTree::Ident(word) if word == "mod" => drop(tokens.next()),
                TokenTree::Ident(word) if word == "use" => self.read_use(Vec::new(), &mut tokens, is_public),
                TokenTree::Ident(word) => {
                    let mut path = vec![word.to_string()];
                    while take_separator(&mut tokens)
                        && let Some(word) = tokens.next_if(|token| matches!(token, TokenTree::Ident(_)))
                    {
                        path.push(word.to_string());
                    }
                    self.paths.insert(path);
                }
                _ => {}
            }
            is_public = false;
        }
    }

    /// Reads what follows `path` in a `use` declaration, up to and with the next comma or semicolon.
    fn read_use(&mut self, mut path: Path, tokens: &mut Tokens, is_public: bool) {
        let (mut alias, mut is_list) = (None, false);
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(list) => {
                    let mut entries = list.stream().into_iter().peekable();
                    while entries.peek().is_some() {
                        self.read_use(path.clone(), &mut entries, is_public);
                    }
                    is_list = true;
                }
                TokenTree::Ident(word) if word == "as" => alias = tokens.next().map(|alias| alias.to_string()),
                TokenTree::Ident(word) if word == "self" => {}
                token if is_sign(&token, ',') || is_sign(&token, ';') => break,
                token if is_sign(&token, ':') => {}
                word_or_star => path.push(word_or_star.to_string()),
            }
        }
        if !is_list && let Some(name) = alias.or(path.last().cloned()) {
            self.uses.push(Use { path, name, is_public });
        }
    }

    /// The paths that its own code needs. What it only re-exports is not among them.
    fn needs(&self) -> impl Iterator<Item = &Path> {
        let is_needed = |used: &&Use| !used.is_public || self.paths.iter().any(|path| path[0] == used.name);
        let declared = self.uses.iter().filter(is_needed).map(|used| &used.path);
        declared.chain(self.paths.iter().filter(|path| path.len() > 1))
    }
}

fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

/// Takes a `::`. A single colon is taken too, but is no separator.
fn take_separator(tokens: &mut Tokens) -> bool {
    let mut take_colon = || tokens.next_if(|token| is_sign(token, ':')).is_some();
    take_colon() && take_colon()
}

fn skip_item(tokens: &mut Tokens) {
    tokens.find(|token| is_sign(token, ';') || is_group(token, Delimiter::Brace));
}

pub struct Crate(BTreeMap<Path, Module>);

impl Crate {
    /// From each file's path under `src`, and its text.
    pub fn parse<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut modules = BTreeMap::new();
        for (file, text) in files {
            let mut path: Path = file.trim_end_matches(".rs").split('/').map(str::to_owned).collect();
            path.pop_if(|last| last == "mod" || last == "main");
            if path.iter().any(|name| name.ends_with("tests") || name == "testing") {
                continue;
            }
            let mut module = Module { file: format!("src/{file}"), ..Module::default() };
            module.read(text.parse().unwrap());
            modules.insert(path, module);
        }
        Self(modules)
    }

    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for (by, module) in &self.0 {
            for path in module.needs() {
                let Some(from) = self.origin(by, path) else { continue };
                if from != *by {
                    let name = path[path.len() - 1].clone();
                    imports.push(Import { file: module.file.clone(), by: by.clone(), from, name });
                }
            }
        }
        imports
    }

    /// The module that defines what `path` names when it is written in `module`. `None` if it starts with
    /// neither `crate`, `super` nor a child: then it is another crate's, or came in by a `use`, which counts.
    fn origin(&self, module: &Path, path: &[String]) -> Option<Path> {
        let mut place = module.clone();
        for (step, word) in path.iter().enumerate() {
            let child = [&place[..], std::slice::from_ref(word)].concat();
            match word.as_str() {
                "crate" => place.clear(),
                "super" => drop(place.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => place = child,
                _ if step == 0 => return None,
                _ => {
                    let passed_on = self.0.get(&place)?.uses.iter().find(|used| used.name == *word);
                    let origin = passed_on.and_then(|used| self.origin(&place, &used.path));
                    return origin.or(Some(place));
                }
            }
        }
        Some(place)
    }
}
