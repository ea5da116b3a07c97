"""The checker's rules, one to a file."""

from . import changeovers, downtime, max_load, pools, precedence, sequence, time_limits

VIOLATIONS = (
    time_limits.violations,
    precedence.violations,
    sequence.violations,
    changeovers.violations,
    downtime.violations,
    max_load.violations,
    pools.violations,
)

# Work can only be later than these. Of equal limits the first is blamed for a wait, so what no
# other order can change comes first.
LIMITS = (time_limits.limits, precedence.limits, changeovers.limits, sequence.limits)

# Work may also fit in a gap before these, so they are blamed only where no other limit binds.
OBSTACLES = (pools.limits, downtime.limits)
