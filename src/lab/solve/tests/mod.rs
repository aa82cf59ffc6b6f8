mod against;
mod perfect;
mod users;
