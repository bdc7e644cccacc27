//! The tests that span crates or run the command. They are one program, so they link once.

mod brute_force;
mod command;
mod conditions;
mod docs;
mod forms;
mod fuzz;
mod groups;
mod listing;
mod misreadings;
mod published;
mod reading;
mod refusals;
mod routes;
mod sampling;
mod shapes;
mod support;
