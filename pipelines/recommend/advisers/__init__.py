"""One file for each kind of advice: a pure function from `Facts` to `Counsel`."""
