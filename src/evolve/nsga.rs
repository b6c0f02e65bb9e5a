//! NSGA-II's ranking (Deb, Pratap, Agarwal and Meyarivan, 2002): fronts first, then room on a front.

/// What an individual is judged on. Less is better in everything, and nothing is NaN.
#[derive(Clone, Copy)]
pub struct Merit {
    pub objectives: [f64; 3],
    /// How far it is from being allowed at all. It outweighs any objective.
    pub violation: f64,
}

impl Merit {
    pub fn dominates(&self, other: &Self) -> bool {
        if self.violation != other.violation {
            return self.violation < other.violation;
        }
        self.objectives != other.objectives
            && self.objectives.iter().zip(&other.objectives).all(|(ours, theirs)| ours <= theirs)
    }
}

/// The indices that nothing dominates, then those that only they dominate, and so on.
fn fronts(merits: &[Merit]) -> Vec<Vec<usize>> {
    let mut betters: Vec<_> =
        merits.iter().map(|merit| merits.iter().filter(|other| other.dominates(merit)).count()).collect();
    let (mut fronts, mut left) = (Vec::new(), (0..merits.len()).collect::<Vec<_>>());
    while !left.is_empty() {
        let front: Vec<_> = left.extract_if(.., |index| betters[*index] == 0).collect();
        for &index in &left {
            betters[index] -= front.iter().filter(|&&better| merits[better].dominates(&merits[index])).count();
        }
        fronts.push(front);
    }
    fronts
}

/// Every index, best first: by front, and within one, by distance from its neighbours.
pub fn ranking(merits: &[Merit]) -> Vec<usize> {
    let (mut room, mut order) = (vec![0.0; merits.len()], Vec::new());
    for mut front in fronts(merits) {
        for objective in 0..3 {
            let value = |index: usize| merits[index].objectives[objective];
            front.sort_by(|&a, &b| value(a).total_cmp(&value(b)));
            let (first, last) = (front[0], front[front.len() - 1]);
            for near in front.windows(3).filter(|_| value(last) > value(first)) {
                room[near[1]] += ((value(near[2]) - value(near[0])) / (value(last) - value(first))).min(1.0);
            }
            (room[first], room[last]) = (f64::INFINITY, f64::INFINITY);
        }
        front.sort_by(|&a, &b| f64::total_cmp(&room[b], &room[a]));
        order.extend(front);
    }
    order
}

/// The best `count` items, best first.
pub fn survivors<T: Clone>(items: &[T], count: usize, merit: impl Fn(&T) -> Merit) -> Vec<T> {
    ranking(&items.iter().map(merit).collect::<Vec<_>>())
        .into_iter()
        .take(count)
        .map(|index| items[index].clone())
        .collect()
}

/// The items that nothing dominates, without repeats, in order of their objectives.
pub fn front<T: Clone>(items: &[T], merit: impl Fn(&T) -> Merit) -> Vec<T> {
    let merits: Vec<_> = items.iter().map(merit).collect();
    let mut front = fronts(&merits).into_iter().next().unwrap_or_default();
    front
        .sort_by(|&a, &b| merits[a].objectives.partial_cmp(&merits[b].objectives).unwrap_or(std::cmp::Ordering::Equal));
    front.dedup_by_key(|index| merits[*index].objectives);
    front.into_iter().map(|index| items[index].clone()).collect()
}
