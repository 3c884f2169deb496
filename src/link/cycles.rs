//! Strongly connected components, by Tarjan's algorithm with a stack of its own.

use crate::graph::ModuleId;

/// For each module, the number of the cycle that it is part of.
pub type Cycles = Vec<Option<u32>>;

pub fn find<Edges: Iterator<Item = ModuleId>>(count: usize, edges: impl Fn(ModuleId) -> Edges) -> Cycles {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut cycles = vec![None; count];
    // The lowest height on `open` that each module is known to reach.
    let mut lowest = vec![UNSEEN; count];
    let mut open: Vec<ModuleId> = Vec::new();
    let mut path: Vec<(ModuleId, u32, Edges)> = Vec::new();
    for start in 0..count as ModuleId {
        let mut next = Some(start).filter(|&start| lowest[start as usize] == UNSEEN);
        loop {
            if let Some(entered) = next.take() {
                open.push(entered);
                lowest[entered as usize] = open.len() as u32;
                path.push((entered, open.len() as u32, edges(entered)));
            }
            let Some((module, height, remaining)) = path.last_mut() else { break };
            let (module, height) = (*module as usize, *height);
            match remaining.next() {
                Some(target) if lowest[target as usize] == UNSEEN => next = Some(target),
                Some(target) if target as usize == module => cycles[module] = Some(target),
                Some(target) => lowest[module] = lowest[module].min(lowest[target as usize]),
                None => {
                    path.pop();
                    if let Some(&(parent, ..)) = path.last().filter(|_| lowest[module] < height) {
                        lowest[parent as usize] = lowest[parent as usize].min(lowest[module]);
                        continue;
                    }
                    let is_cycle = open.len() > height as usize;
                    for member in open.drain(height as usize - 1..) {
                        lowest[member as usize] = DONE;
                        if is_cycle {
                            cycles[member as usize] = Some(module as u32);
                        }
                    }
                }
            }
        }
    }
    cycles
}
