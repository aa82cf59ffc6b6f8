//! Locality of reference as a graph: each request equals or neighbours the last
//! (Borodin, Irani, Raghavan and Schieber).

use std::collections::VecDeque;

use serde_json::Value;

use super::Page;
use crate::games::{Invalid, brief, parse};

/// An undirected graph. Its vertices are numbered in the order of their pages.
pub(super) struct AccessGraph {
    pages: Vec<Page>,
    /// Ascending, without loops or repeats.
    neighbours: Vec<Vec<usize>>,
}

impl AccessGraph {
    pub(super) fn parse(value: &Value, limit: Option<u64>) -> Result<Self, String> {
        let edge = |edge: &Value| match edge.as_array().map(Vec::as_slice) {
            Some([a, b]) => Ok([Page::parse(a, limit)?, Page::parse(b, limit)?]),
            _ => Err(format!("must be an edge [a, b] between two pages, not {}", brief(edge))),
        };
        let edges = parse::list(value.get("edges").unwrap_or(value), edge)?;
        if edges.is_empty() {
            return Err("must have at least one edge".into());
        }
        let mut pages = edges.concat();
        pages.sort_unstable();
        pages.dedup();
        let mut neighbours = vec![Vec::new(); pages.len()];
        for edge in edges.iter().filter(|[a, b]| a != b) {
            let [a, b] = edge.map(|page| pages.partition_point(|&other| other < page));
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Ok(Self { pages, neighbours })
    }

    /// How many vertices there are.
    pub(super) fn len(&self) -> usize {
        self.pages.len()
    }

    /// The vertices and the ends of edges, which is what a search visits.
    pub(super) fn size(&self) -> f64 {
        self.neighbours.iter().map(|list| 1.0 + list.len() as f64).sum()
    }

    pub(super) fn bytes(&self) -> f64 {
        32.0 * self.size()
    }

    pub(super) fn vertex(&self, page: Page) -> Option<usize> {
        self.pages.binary_search(&page).ok()
    }

    pub(super) fn page(&self, vertex: usize) -> Page {
        self.pages[vertex]
    }

    pub(super) fn neighbours(&self, vertex: usize) -> &[usize] {
        &self.neighbours[vertex]
    }

    /// `last` and its neighbours, in ascending order.
    pub(super) fn successors(&self, last: Page) -> Vec<Page> {
        let neighbours = self.vertex(last).into_iter().flat_map(|vertex| &self.neighbours[vertex]);
        let mut pages = Vec::from_iter(neighbours.map(|&vertex| self.pages[vertex]));
        pages.insert(pages.partition_point(|&page| page < last), last);
        pages
    }

    /// Each vertex's distance from `sources` along `open` vertices, or `usize::MAX` without a way.
    pub(super) fn distances(
        &self,
        sources: impl IntoIterator<Item = Page>,
        open: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let mut distances = vec![usize::MAX; self.len()];
        let mut queue: VecDeque<_> = sources.into_iter().filter_map(|page| self.vertex(page)).collect();
        queue.iter().for_each(|&source| distances[source] = 0);
        while let Some(vertex) = queue.pop_front() {
            for &next in &self.neighbours[vertex] {
                if distances[next] == usize::MAX && open(next) {
                    distances[next] = distances[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
        distances
    }

    pub(super) fn check_step(&self, last: Page, next: Page) -> Result<(), Invalid> {
        let ends = self.vertex(last).zip(self.vertex(next));
        if last == next || ends.is_some_and(|(a, b)| self.neighbours[a].binary_search(&b).is_ok()) {
            return Ok(());
        }
        Err(Invalid::request(format!(
            "page {next} is not a neighbour of the last request, {last}, in the access graph"
        )))
    }
}
