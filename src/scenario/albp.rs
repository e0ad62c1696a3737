//! Converts the line-balancing benchmark formats, Scholl's `.IN2` and Otto's `.alb`, to scenarios.

use super::writer::Writer;
use super::{Fault, Source, limits};

/// A line as these files give it. Tasks are numbered from 1.
#[derive(Default)]
struct Graph {
    times: Vec<f64>,
    after: Vec<Vec<String>>,
    cycle: Option<f64>,
    stations: Option<f64>,
}

struct Reader<'a>(&'a Source);

impl Reader<'_> {
    fn fault(&self, place: &str, cause: String) -> Fault {
        Fault::new(&self.0.name, cause, "correct the line, or use an unchanged benchmark file")
            .at_slice(&self.0.text, place)
    }

    fn missing(&self, what: &str) -> Fault {
        Fault::new(&self.0.name, format!("the file is empty or cut off: it lacks {what}"), "use the whole file")
    }

    fn number(&self, word: &str) -> Result<f64, Fault> {
        let value =
            word.trim().replace(',', ".").parse::<f64>().ok().filter(|value| (0.0..=limits::FIGURE).contains(value));
        value.ok_or_else(|| self.fault(word, format!("`{word}` is not a number from 0 up")))
    }

    fn whole(&self, word: &str, most: usize) -> Result<usize, Fault> {
        let value = word.trim().parse::<usize>().ok().filter(|value| (1..=most).contains(value));
        value.ok_or_else(|| self.fault(word, format!("`{word}` is not a whole number from 1 to {most}")))
    }

    /// Reads a line `before,after`.
    fn pair(&self, line: &str, graph: &mut Graph) -> Result<(), Fault> {
        let words: Vec<&str> = line.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty()).collect();
        let &[before, after] = &words[..] else {
            return Err(self.fault(line, "a pair of tasks such as 1,2 was expected".to_owned()));
        };
        let count = graph.after.len();
        graph.after[self.whole(after, count)? - 1].push(self.whole(before, count)?.to_string());
        Ok(())
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.text.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// The task count, one time per line, then pairs up to `-1,-1`. Free text follows that.
    fn in2(&self) -> Result<Graph, Fault> {
        let mut lines = self.lines();
        let count = self.whole(lines.next().ok_or_else(|| self.missing("the number of tasks"))?, limits::TASKS)?;
        let mut graph = Graph { after: vec![Vec::new(); count], ..Graph::default() };
        for _ in 0..count {
            let line = lines.next().ok_or_else(|| self.missing("some task times"))?;
            if line.contains(',') {
                return Err(self.fault(line, format!("{count} whole task times were expected before the pairs")));
            }
            graph.times.push(self.number(line)?);
        }
        for line in lines {
            if line.starts_with("-1") {
                return Ok(graph);
            }
            self.pair(line, &mut graph)?;
        }
        Err(self.missing("the closing -1,-1"))
    }

    /// Sections under tags such as `<task times>`, up to `<end>`.
    fn alb(&self) -> Result<Graph, Fault> {
        let (mut graph, mut section, mut times) = (Graph::default(), String::new(), Vec::new());
        for line in self.lines() {
            if line.starts_with('<') {
                section = line.to_lowercase();
                match section.as_str() {
                    "<end>" => {
                        graph.times = times
                            .into_iter()
                            .collect::<Option<Vec<f64>>>()
                            .ok_or_else(|| self.missing("some task times"))?;
                        return Ok(graph);
                    }
                    "<number of tasks>"
                    | "<cycle time>"
                    | "<number of stations>"
                    | "<order strength>"
                    | "<task times>"
                    | "<precedence relations>" => continue,
                    _ => {
                        return Err(self.fault(
                            line,
                            format!("the section {line} belongs to a problem that antmoot does not solve"),
                        ));
                    }
                }
            }
            match section.as_str() {
                "<number of tasks>" => {
                    let count = self.whole(line, limits::TASKS)?;
                    (times, graph.after) = (vec![None; count], vec![Vec::new(); count]);
                }
                "<cycle time>" => graph.cycle = Some(self.number(line)?),
                "<number of stations>" => graph.stations = Some(self.number(line)?),
                "<order strength>" => {}
                "<task times>" => {
                    let (task, time) = line
                        .split_once([' ', '\t'])
                        .ok_or_else(|| self.fault(line, "a task and its time were expected".to_owned()))?;
                    let task = self.whole(task, times.len())?;
                    if times[task - 1].replace(self.number(time)?).is_some() {
                        return Err(self.fault(line, format!("task {task} has two times")));
                    }
                }
                "<precedence relations>" => self.pair(line, &mut graph)?,
                _ => return Err(self.fault(line, "a tag such as <number of tasks> was expected".to_owned())),
            }
        }
        Err(self.missing("the closing <end>"))
    }
}

/// The text of a scenario with the same line. It is straight, and an `.IN2` file gives it no goal.
pub fn convert(source: &Source, name: &str) -> Result<String, Fault> {
    let reader = Reader(source);
    let graph = if source.text.trim_start().starts_with('<') { reader.alb() } else { reader.in2() }?;
    let mut file = Writer::new("Converted from a line-balancing benchmark file.", "line", name);
    file.text("layout", "straight");
    match (graph.cycle, graph.stations) {
        (Some(cycle), _) => drop(file.number("cycle_time", cycle)),
        (None, Some(stations)) => drop(file.number("stations", stations)),
        (None, None) => {}
    }
    for ((number, time), after) in (1..).zip(graph.times).zip(graph.after) {
        file.record("task", &format!("{number}")).number("time", time).texts("after", &after);
    }
    Ok(file.finish())
}
