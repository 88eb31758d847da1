//! Which symbols are predicted and awaited at each vertex, 64 vertices to a machine word.

use boscage_grammar::Symbol;
use fixedbitset::FixedBitSet;

use crate::NONE;
use crate::lookahead::for_each_in_both;

/// A stack node that waits for a symbol.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiter {
    pub mask: u64,
    pub block: u32,
    pub node: u32,
    pub want: u32,
    /// The want's number among those of its symbol.
    pub ordinal: u32,
    pub previous: u32,
}

/// What is known of one symbol at the vertices of one block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Expectation {
    pub predicted: u64,
    /// The vertices where some node waits for it.
    pub awaited: u64,
    /// Where the last waiter at each of those vertices is noted.
    row: u32,
}

/// Which symbols are predicted and awaited at each vertex.
#[derive(Debug, Default)]
pub(super) struct Expectations {
    symbols: usize,
    cells: Vec<Expectation>,
    used: Vec<u32>,
    blocks: usize,
    rows: Vec<[u32; 64]>,
    rows_used: usize,
    pub waiters: Vec<Waiter>,
}

impl Expectations {
    pub fn clear(&mut self, symbols: usize) {
        self.used.drain(..).for_each(|cell| self.cells[cell as usize] = Expectation::default());
        self.waiters.clear();
        (self.symbols, self.blocks, self.rows_used) = (symbols, 0, 0);
    }

    pub fn start_vertex(&mut self, vertex: u32) {
        self.blocks = vertex as usize / 64 + 1;
        if self.cells.len() < self.blocks * self.symbols {
            self.cells.resize(self.blocks * self.symbols, Expectation::default());
        }
    }

    pub fn bytes(&self) -> usize {
        self.blocks * self.symbols * size_of::<Expectation>() + self.rows_used * 256 + size_of_val(&self.waiters[..])
    }

    #[inline]
    pub fn get(&self, block: u32, symbol: Symbol) -> Expectation {
        self.cells[block as usize * self.symbols + symbol.index()]
    }

    #[inline]
    fn touch(&mut self, vertex: u32, symbol: Symbol) -> usize {
        let cell = vertex as usize / 64 * self.symbols + symbol.index();
        if self.cells[cell].predicted | self.cells[cell].awaited == 0 {
            self.used.push(cell as u32);
        }
        cell
    }

    /// Notes as predicted the symbols that are in both sets.
    #[inline]
    pub fn predict(&mut self, vertex: u32, predicted: &FixedBitSet, allowed: &[usize]) {
        let (base, bit) = (vertex as usize / 64 * self.symbols, 1 << (vertex % 64));
        let (cells, used) = (&mut self.cells[base..], &mut self.used);
        for_each_in_both(predicted, allowed, |symbol| {
            let cell = &mut cells[symbol.index()];
            if cell.predicted | cell.awaited == 0 {
                used.push((base + symbol.index()) as u32);
            }
            cell.predicted |= bit;
        });
    }

    #[inline]
    pub fn is_predicted(&self, vertex: u32, symbol: Symbol) -> bool {
        self.get(vertex / 64, symbol).predicted >> (vertex % 64) & 1 == 1
    }

    /// How many cells, rows and waiters are in use.
    pub fn sizes(&self) -> [u32; 3] {
        [self.used.len(), self.rows_used, self.waiters.len()].map(|size| size as u32)
    }

    /// Forgets `vertex` and all after it, given the sizes before it and before its block.
    pub fn retract(&mut self, vertex: u32, [used, rows, waiters]: [u32; 3], [before_block, ..]: [u32; 3]) {
        for &cell in &self.used[before_block as usize..] {
            let kept = if cell as usize / self.symbols == vertex as usize / 64 { (1 << (vertex % 64)) - 1 } else { 0 };
            let cell = &mut self.cells[cell as usize];
            (cell.predicted, cell.awaited) = (cell.predicted & kept, cell.awaited & kept);
        }
        self.used.truncate(used as usize);
        self.waiters.truncate(waiters as usize);
        (self.rows_used, self.blocks) = (rows as usize, vertex.div_ceil(64) as usize);
    }

    #[inline]
    pub fn wait(&mut self, vertex: u32, symbol: Symbol, waiter: Waiter) {
        let (cell, bit) = (self.touch(vertex, symbol), vertex as usize % 64);
        let cell = &mut self.cells[cell];
        if cell.awaited == 0 {
            cell.row = self.rows_used as u32;
            self.rows_used += 1;
            if self.rows.len() < self.rows_used {
                self.rows.push([NONE; 64]);
            }
        }
        let last = &mut self.rows[cell.row as usize][bit];
        self.waiters.push(Waiter { previous: if cell.awaited >> bit & 1 == 1 { *last } else { NONE }, ..waiter });
        *last = self.waiters.len() as u32 - 1;
        cell.awaited |= 1 << bit;
    }

    /// The last node to wait at the vertex numbered `bit` in the block, where some node does.
    #[inline]
    pub fn last_waiter(&self, expectation: Expectation, bit: u32) -> u32 {
        self.rows[expectation.row as usize][bit as usize % 64]
    }
}
