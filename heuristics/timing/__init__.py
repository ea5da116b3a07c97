"""The timing core: when an operation can run, with a file for each rule. `placing` joins them."""
