//! Puts things that depend on each other in order, or finds the loop that prevents it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// More of a loop would bury the rest of the message.
const NAMED_OF_A_LOOP: usize = 12;

/// An order in which every node comes before its `followers`, as close to the given one as can be.
/// The error is one loop, in which each node is followed by the next.
pub fn topological(followers: &[Vec<usize>]) -> Result<Vec<usize>, Vec<usize>> {
    let mut waiting = vec![0usize; followers.len()];
    followers.iter().flatten().for_each(|&follower| waiting[follower] += 1);
    let mut ready: BinaryHeap<Reverse<usize>> =
        (0..followers.len()).filter(|&node| waiting[node] == 0).map(Reverse).collect();
    let mut order = Vec::with_capacity(followers.len());
    while let Some(Reverse(node)) = ready.pop() {
        order.push(node);
        for &follower in &followers[node] {
            waiting[follower] -= 1;
            if waiting[follower] == 0 {
                ready.push(Reverse(follower));
            }
        }
    }
    let Some(stuck) = waiting.iter().position(|&count| count > 0) else { return Ok(order) };
    // Every node that is left waits for another that is left, so walking back must come round.
    let mut leader = vec![0; followers.len()];
    for node in (0..followers.len()).filter(|&node| waiting[node] > 0) {
        followers[node].iter().for_each(|&follower| leader[follower] = node);
    }
    let start = (0..followers.len()).fold(stuck, |node, _| leader[node]);
    let mut cycle: Vec<usize> =
        std::iter::successors(Some(start), |&node| Some(leader[node]).filter(|&next| next != start)).collect();
    cycle.reverse();
    let first = (0..cycle.len()).min_by_key(|&position| cycle[position]).unwrap_or(0);
    cycle.rotate_left(first);
    Err(cycle)
}

/// A loop as `a -> b -> a`, cut short if it is long.
pub fn describe_loop(cycle: &[usize], ids: &[String]) -> String {
    let mut names: Vec<&str> = cycle.iter().take(NAMED_OF_A_LOOP).map(|&node| ids[node].as_str()).collect();
    if cycle.len() > names.len() {
        names.push("...");
    }
    names.push(&ids[cycle[0]]);
    names.join(" -> ")
}
