version: 1
keep: {days: 30, runs: 100}
