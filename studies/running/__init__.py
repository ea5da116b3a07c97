"""Many runs, on this machine or a cluster, each recorded as it ends."""
