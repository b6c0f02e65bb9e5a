//! Runs the binary as a user would. One test program, since each would be slow to link.

mod briefs;
mod compatibility;
mod docs;
mod elevation;
mod engines;
mod evolve;
mod export;
mod generators;
mod goals;
mod grow;
mod ignored;
mod images;
mod land;
mod language;
mod layers;
mod levels;
mod limits;
mod overwriting;
mod programs;
mod resuming;
mod sample;
mod score;
mod studio;
mod study;
mod support;
