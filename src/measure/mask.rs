//! A set of cells, one bit each.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CellMask {
    width: usize,
    /// Each row starts a new word, with column 0 in the lowest bit. Bits past `width` are zero.
    words: Vec<u64>,
}

impl CellMask {
    pub fn empty(width: usize, height: usize) -> Self {
        Self { width, words: vec![0; width.div_ceil(64) * height] }
    }

    #[inline]
    pub fn words_per_row(&self) -> usize {
        self.width.div_ceil(64)
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.words.len() / self.words_per_row()
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let length = self.words_per_row();
        &mut self.words[row * length..][..length]
    }

    pub fn contains(&self, row: usize, column: usize) -> bool {
        self.words[row * self.words_per_row() + column / 64] >> (column % 64) & 1 == 1
    }

    pub fn remove(&mut self, row: usize, column: usize) {
        self.row_mut(row)[column / 64] &= !(1 << (column % 64));
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        let mut count = 0;
        for word in &self.words {
            count += word.count_ones() as usize;
        }
        count
    }

    /// The cells with one of their eight neighbours outside the set. The map's border is no edge.
    #[inline(always)]
    pub fn edges(&self) -> Self {
        let length = self.words_per_row();
        let last_word = u64::MAX >> (64 * length - self.width);
        let mut edges = self.clone();
        let mut outside = vec![0; length + 2];
        for (start, row) in (0..).step_by(length).zip(edges.words.chunks_exact_mut(length)) {
            let north = &self.words[usize::saturating_sub(start, length)..][..length];
            let south = &self.words[(start + length).min(self.words.len() - length)..][..length];
            for k in 0..length {
                outside[k + 1] = !(north[k] & row[k] & south[k]) & if k + 1 == length { last_word } else { u64::MAX };
            }
            for (word, near) in row.iter_mut().zip(outside.windows(3)) {
                *word &= near[1] | near[1] << 1 | near[1] >> 1 | near[0] >> 63 | near[2] << 63;
            }
        }
        edges
    }

    /// The thesis's overlap (Eq. 5.20): the percentage of cells outside one set that are also outside the other,
    /// taking the set with more cells outside. Two full sets are equal, so they overlap by 100.
    pub fn overlap(&self, other: &Self) -> f64 {
        let cells = self.width * self.height();
        let in_either: usize = self.words.iter().zip(&other.words).map(|(a, b)| (a | b).count_ones() as usize).sum();
        match cells - self.count().min(other.count()) {
            0 => 100.0,
            most_outside => 100.0 * (cells - in_either) as f64 / most_outside as f64,
        }
    }
}
