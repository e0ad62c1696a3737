//! The two rules for imports. Each gives a text for every breach.

use std::collections::{BTreeMap, BTreeSet};

use super::imports::Import;

/// Each module's floor, from the table whose first column is "Floor".
fn floors(document: &str) -> BTreeMap<&str, u32> {
    let table = document.lines().skip_while(|line| !line.starts_with("| Floor |"));
    let mut floors = BTreeMap::new();
    for row in table.take_while(|line| line.starts_with('|')) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let Ok(floor) = cells[1].parse() else { continue };
        for module in cells[2].split(',') {
            floors.insert(module.trim_matches([' ', '`']), floor);
        }
    }
    floors
}

pub fn floor_faults(imports: &[Import], document: &str) -> Vec<String> {
    let (floors, mut faults) = (floors(document), BTreeSet::new());
    let unlisted = |module: &str| format!("{module} is on no floor of docs/architecture.md");
    for Import { file, by, from, name } in imports {
        let (Some(by), Some(from)) = (by.first(), from.first()) else { continue };
        let fault = match (floors.get(by.as_str()), floors.get(from.as_str())) {
            (None, _) => unlisted(by),
            (_, None) => unlisted(from),
            (Some(own), Some(other)) if by != from && other >= own => {
                format!("{file} (floor {own}) imports {name} from {from} (floor {other})")
            }
            _ => continue,
        };
        faults.insert(fault);
    }
    faults.into_iter().collect()
}

/// For a pair of a folder's files, the names that the first imports from the second. A subfolder counts as one file.
type Graph<'a> = BTreeMap<(&'a str, &'a str), BTreeSet<&'a str>>;

fn graphs_by_folder(imports: &[Import]) -> BTreeMap<String, Graph<'_>> {
    let mut graphs = BTreeMap::<String, Graph<'_>>::new();
    for Import { by, from, name, .. } in imports {
        let depth = by.iter().zip(from).take_while(|(one, other)| one == other).count();
        let folder = by[..depth].iter().fold("src".to_owned(), |folder, name| format!("{folder}/{name}"));
        let [by, from] = [by, from].map(|path| path.get(depth).map_or("mod", String::as_str));
        graphs.entry(folder).or_default().entry((by, from)).or_default().insert(name);
    }
    graphs
}

/// Whether a chain of imports leads from one file to another.
fn leads(graph: &Graph<'_>, start: &str, goal: &str) -> bool {
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(file) = waiting.pop() {
        for &(by, from) in graph.keys() {
            if by == file && seen.insert(from) {
                waiting.push(from);
            }
        }
    }
    seen.contains(goal)
}

/// A text for each folder with circles, which lists the imports that lie on one.
pub fn circles(imports: &[Import]) -> Vec<String> {
    let mut circles = Vec::new();
    for (folder, graph) in graphs_by_folder(imports) {
        let mut steps = Vec::new();
        for (&(by, from), names) in &graph {
            if leads(&graph, from, by) {
                steps.push(format!("\n  {by} imports {} from {from}", Vec::from_iter(names.clone()).join(", ")));
            }
        }
        if !steps.is_empty() {
            circles.push(format!("{folder} has a circle:{}", steps.concat()));
        }
    }
    circles
}
