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

/// The numbers of a line, without the separators and quotation marks that a spreadsheet puts around them.
fn words(line: &str) -> Vec<&str> {
    line.split([',', ';', ' ', '\t', '"']).filter(|word| !word.is_empty()).collect()
}

fn is_end_mark(line: &str) -> bool {
    let line = line.replace('\u{2212}', "-");
    line.starts_with("-1,-1") || matches!(words(&line)[..], ["-1"] | ["-1", "-1", ..])
}

/// Whether a number is written like 1.200, which can mean 1200.
fn may_have_thousands_point(word: &str) -> bool {
    let Some((before, after)) = word.split_once('.') else { return false };
    let is_one_group = after.len() == 3 && after.bytes().all(|byte| byte.is_ascii_digit());
    is_one_group && (1..=3).contains(&before.len()) && !before.starts_with('0')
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
        match word.trim().parse::<f64>() {
            Ok(value)
                if value.fract() == 0.0 && (1.0..=most as f64).contains(&value) && !may_have_thousands_point(word) =>
            {
                Ok(value as usize)
            }
            _ => Err(self.fault(word, format!("`{word}` is not a whole number from 1 to {most}"))),
        }
    }

    /// Reads a line `before,after`.
    fn pair(&self, line: &str, graph: &mut Graph) -> Result<(), Fault> {
        let &[before, after] = &words(line)[..] else {
            return Err(self.fault(line, "a pair of tasks such as 1,2 was expected".to_owned()));
        };
        let count = graph.after.len();
        graph.after[self.whole(after, count)? - 1].push(self.whole(before, count)?.to_string());
        Ok(())
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.0.text.lines().map(str::trim).filter(|line| !line.is_empty())
    }

    /// The task count, one time per line, then pairs. The end mark `-1,-1` is optional, and free text may follow it.
    fn in2(&self) -> Result<Graph, Fault> {
        let mut lines = self.lines().filter(|line| !words(line).is_empty());
        let first = lines.next().ok_or_else(|| self.missing("the number of tasks"))?;
        let count = self.whole(self.lone_number(first, "the number of tasks was expected")?, limits::TASKS)?;
        let mut graph = Graph { after: vec![Vec::new(); count], ..Graph::default() };
        let expected = format!("{count} whole task times were expected before the pairs");
        for _ in 0..count {
            let line = lines.next().ok_or_else(|| self.missing("some task times"))?;
            graph.times.push(self.number(self.lone_number(line, &expected)?)?);
        }
        for line in lines.take_while(|line| !is_end_mark(line)) {
            if words(line).iter().any(|word| word.parse::<f64>().is_err()) {
                let remedy = "put the end mark -1,-1 on a line above any remarks";
                return Err(Fault::new(&self.0.name, "this is no pair of tasks", remedy).at_slice(&self.0.text, line));
            }
            self.pair(line, &mut graph)?;
        }
        Ok(graph)
    }

    /// The one word of a line.
    fn lone_number<'t>(&self, line: &'t str, expected: &str) -> Result<&'t str, Fault> {
        let &[word] = &words(line)[..] else { return Err(self.fault(line, expected.to_owned())) };
        Ok(word)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, String> {
        convert(&Source::from_text("test.IN2", text), "test").map_err(|fault| fault.to_string())
    }

    #[test]
    fn an_in2_file_gives_the_same_line_with_or_without_its_end_mark_and_from_a_spreadsheet() {
        let expected = read("3\n4\n5.5\n1200\n1,2\n1,3\n-1,-1\nA remark\n").unwrap();
        assert!(expected.ends_with("time = 1200\nafter = [\"1\"]\n"), "{expected}");
        for text in [
            "3\n4\n5.5\n1200\n1,2\n1,3\n",
            "3\n4\n5.5\n1200\n1,2\n1,3",
            "3\n4\n5.5\n1200\n1,2\n1,3\n\u{2212}1, \u{2212}1\n2,3",
            "3,\n4,\n5.5,\n1200,\n,\n1,2\n1,3\n",
            "\"3\"\n\"4\"\n\"5.5\"\n\"1200\"\n\"1\";\"2\"\n\"1,3\"\n\"-1\";\"-1\"\n",
            "3.0\n4.0\n5.500E+00\n1.2E+03\n1.0,2.0\n1,3\n",
        ] {
            assert_eq!(read(text).as_ref(), Ok(&expected), "{text}");
        }
        assert!(read("2\n4\n5\n").unwrap().ends_with("time = 5\n"));
        assert!(read("2\n4\n1.200\n-1,-1end").unwrap().ends_with("time = 1.2\n"));
    }

    #[test]
    fn what_an_in2_file_leaves_in_doubt_is_refused() {
        for (text, phrase) in [
            ("3\n4\n5\n", "lacks some task times"),
            ("3\n4\n5\n1;2\n", "3 whole task times"),
            ("2\n4\n5\n1,", "a pair of tasks"),
            ("2\n4\n5\n-1,2\n1,2\n", "`-1` is not a whole number"),
            ("2\n4\n5\n1,2\n* From Lutz (1974)\n", "put the end mark"),
        ] {
            let message = read(text).unwrap_err();
            assert!(message.contains(phrase), "{text}: {message}");
        }
    }
}
