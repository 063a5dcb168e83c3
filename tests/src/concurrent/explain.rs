//! Searches for an order of mutex acquisitions that explains a log.
//!
//! The search replays the log. A cell is only touched under its lock, so the one real choice is who
//! acquires next. Values are unique, so a write has to wait for every read of the value that it
//! replaces, and how far each thread has come determines the whole state.

use super::log::{Event, Log};
use std::collections::{HashMap, HashSet};

#[derive(Clone)]
struct State {
    /// The index of each thread's next event.
    positions: Vec<usize>,
    cells: Vec<u64>,
    /// Each lock that is held, and by whom.
    held: Vec<(usize, usize)>,
}

struct Search<'a> {
    log: &'a Log,
    /// For a cell and a value, the threads that read it and the indices at which they do.
    readers: HashMap<(usize, u64), Vec<(usize, usize)>>,
}

/// Succeeds if plain mutexes could have given this log, and otherwise says where every order sticks.
pub fn explain(log: &Log) -> Result<(), String> {
    let search = Search::new(log);
    let start =
        State { positions: vec![0; log.threads.len()], cells: vec![0; log.finals.len()], held: vec![] };
    let mut furthest = start.clone();
    let mut pending = vec![start];
    let mut visited = HashSet::new();
    while let Some(state) = pending.pop() {
        let state = search.run_whole_sections(state);
        if !visited.insert(state.positions.clone()) {
            continue;
        }
        if search.next_events(&state).all(|event| event.is_none()) && state.held.is_empty() {
            let (replayed, finals) = (&state.cells, &log.finals);
            return (replayed == finals).then_some(()).ok_or_else(|| {
                format!("the writes lead to {replayed:?}, but the cells ended as {finals:?}")
            });
        }
        pending.extend((0..log.threads.len()).filter_map(|thread| search.step(state.clone(), thread)));
        if state.positions.iter().sum::<usize>() > furthest.positions.iter().sum() {
            furthest = state;
        }
    }
    Err(search.describe_impasse(&furthest))
}

impl<'a> Search<'a> {
    fn new(log: &'a Log) -> Self {
        let mut readers = HashMap::<_, Vec<_>>::new();
        for (thread, events) in log.threads.iter().enumerate() {
            for (index, event) in events.iter().enumerate() {
                if let Event::Read { cell, value } = *event {
                    readers.entry((cell, value)).or_default().push((thread, index));
                }
            }
        }
        Self { log, readers }
    }

    fn next_event(&self, state: &State, thread: usize) -> Option<Event> {
        self.log.threads[thread].get(state.positions[thread]).copied()
    }

    fn next_events(&self, state: &State) -> impl Iterator<Item = Option<Event>> {
        (0..self.log.threads.len()).map(move |thread| self.next_event(state, thread))
    }

    /// Replays the thread's next event, if it can happen now.
    fn apply(&self, state: &mut State, thread: usize) -> Option<()> {
        match self.next_event(state, thread)? {
            Event::Acquire { lock } if state.held.iter().all(|held| held.0 != lock) => {
                state.held.push((lock, thread));
            }
            Event::Release { lock } => {
                state.held.swap_remove(state.held.iter().position(|&held| held == (lock, thread))?);
            }
            Event::Read { cell, value } if state.cells.get(cell) == Some(&value) => {}
            Event::Write { cell, old, new } if state.cells.get(cell) == Some(&old) => {
                let mut readers = self.readers.get(&(cell, old)).into_iter().flatten();
                readers.all(|&(reader, index)| index < state.positions[reader]).then_some(())?;
                state.cells[cell] = new;
            }
            _ => return None,
        }
        state.positions[thread] += 1;
        Some(())
    }

    /// Replays one acquisition, and all that the thread does before its next.
    fn step(&self, mut state: State, thread: usize) -> Option<State> {
        loop {
            self.apply(&mut state, thread)?;
            if matches!(self.next_event(&state, thread), None | Some(Event::Acquire { .. })) {
                return Some(state);
            }
        }
    }

    /// A thread that can go on until it holds nothing is in nobody's way, so that needs no search.
    fn run_whole_sections(&self, mut state: State) -> State {
        let finish = |mut state: State, thread: usize| loop {
            state = self.step(state, thread)?;
            if state.held.iter().all(|held| held.1 != thread) {
                return Some(state);
            }
        };
        while let Some(next) = (0..self.log.threads.len()).find_map(|thread| finish(state.clone(), thread)) {
            state = next;
        }
        state
    }

    fn describe_impasse(&self, state: &State) -> String {
        let mut text =
            format!("no order of acquisitions explains the log; the cells reach {:?}", state.cells);
        for (thread, (events, &position)) in self.log.threads.iter().zip(&state.positions).enumerate() {
            let next = &events[position..events.len().min(position + 6)];
            text += &format!("\nthread {thread} is stuck after {position} events, before {next:?}");
        }
        text
    }
}
