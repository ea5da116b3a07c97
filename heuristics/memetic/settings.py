"""The search's tuned numbers, each with its reason. A pair is a range to draw from or keep within.

The specialists, the fitting and the bounds keep theirs at the top of their own files.

Costs in seconds are rough, and fixed rather than measured, so that a seed gives the same run on any
machine. A run still ends on time, since progress is read from the clock.
"""

# The run
SECONDS_PER_CHILD = 0.05  # sizes a run that is limited by its number of children
LONGEST_PLAN = 3600.0  # seconds; a longer run starts over from its best plan
SHARE_OF_EARLIER_LEVEL = 0.65  # of the time left, while later objectives are above their bounds
SLICE_WORK = 1_000_000  # steps times operations between looks at the clock: about 0.01 s
STEP_SECONDS = 200e-9  # of an annealing step, before it places anything
# What a step takes more for each operation, by the rules that it has to follow.
PLACING_SECONDS = {"chains": 4e-9, "links": 10e-9, "pools": 30e-9, "hours": 40e-9, "process": 60e-9}
BUILDING_SECONDS = (1e-3, 3e-6)  # of a construction, and more for each operation

# The population. Sizes are for 20 seconds of one core, and grow with the root of the time.
USUAL_CORE_SECONDS, USUAL_OPERATIONS = 20, 300
TABU_POPULATION, TABU_POPULATIONS = 24, (2, 80)
POPULATION_DECAY = 0.7  # the power of the size by which it shrinks, as each child takes longer
ANNEALING_POPULATIONS = (2, 30)
CHILDREN_PER_MEMBER = 6  # with fewer, the population has no time to converge
SWEEPS_FOR_A_POPULATION = 3000  # steps per operation; with fewer, one long annealing beats many
SWEEPS_PER_ROOT = 5  # a child's sweeps, times the root of all that a worker can afford
MOST_STEPS_PER_PAIR = 100  # of operations; a small problem is exhausted by then
# Within a tight cap an annealing soon runs out of moves, so many short ones find more.
CAPPED_POPULATION, CAPPED_POPULATIONS, CAPPED_SWEEPS = 24, (6, 40), 250
SHARE_OF_COPIES = 0.3  # few children get back within a cap, so members must also go on alone
LAST_PROGRESS_FOR_NEW_MEMBERS = 0.5  # a newcomer could not catch up after that
SPREAD = 0.6  # the distance that members keep at first, as a share of the first neighbours'
BLEND, BLEND_RESOLUTION = (6, 11), 16  # a parent's weight: near the middle, to be far from both
CUT = (0.25, 0.75)  # where a child turns from one parent to the other, so that both count

# Building
SHARE_OF_BUILDING = 0.15  # of the time; on large problems the start decides most of the result
OPERATIONS_PER_CONSTRUCTION = 4  # more constructions than that find nothing new
LARGE = 600  # operations from which a tabu search cannot make up for a poor start
SHARE_OF_RANDOM_RECIPES = 0.25  # the rest vary the best so far
RECIPE_RANGES = {  # wide, since the best differ from problem to problem
    "thrift": (1.5, 60),
    "idle_weight": (2, 200),
    "lookahead": (0.3, 20),
    "lead": (0.3, 5),
    "pacing": (0.03, 1),
    "noise": (0.01, 1),
}
RECIPE_STEP = 0.5  # the deviation of a setting's logarithm, when it is varied
WORK_SCATTER, DUE_SCATTER = 0.3, 0.25  # how much of the noise reaches a job's work, or due date
ROUTE_SCATTER = 0.6  # and an operation's work, when routes are chosen
RANKING_ROUNDS = 60  # jobs are ranked several at a time where there are more, for linear time
LONGEST_QUEUE_LOOK = 300  # keeps dispatching linear where thousands wait for one machine
MOST_STAFF_CHOICES = 4_200_000  # over all operations; beyond, dispatching staffs only its choice
PRICING_ROUNDS, FIRST_STRIDE, STRIDE_DECAY = 300, 0.3, 0.985  # the stride ends at a hundredth
PRICE_TRUST = 0.9  # the rest of a price is flat, since no machine's time is quite free
BALANCING_STEPS_PER_CHOICE, MOST_BALANCING_STEPS = 100, 5_000_000  # about 0.1 s at most
MOST_CHOICES = 20  # for each operation; further modes are mostly twins, or far too slow
BALANCING_HEAT = 0.05  # mean durations, at first
EVENNESS_WEIGHT = (0.01, 0.21)  # rises, so that work is settled before the loads are

# Tabu search. Each one draws its settings, and selection keeps what worked.
LEAST_TENURE = (4, 9)
TENURE_SPREAD = 2  # times the least; a varying tenure breaks cycles
PATIENCE, LEAST_PATIENCE = 6000, 200  # steps without a better solution
# A large shop with no choice of machines has long plateaus, so few patient children find more.
DEEP_FROM, DEEP_PATIENCE, DEEP_POPULATION = 500, 8, 0.37  # operations, and two factors
SWEEPS_TO_FEASIBILITY = 200  # of the annealing that brings a child within its load caps
FARTHEST_SLIDE = 40  # keeps a step linear in the path's length, where blocks are long

# Annealing. Acceptance is the share of the worsening moves that are accepted.
FIRST_TEMPERATURE = 0.05  # mean durations; it is soon steered to where it belongs
STEERING = 0.01  # the change of temperature for each worsening move that is accepted
ACCEPTANCE_PER_ROOT = 0.0015  # of the sweeps: a short annealing cannot rebuild what heat destroys
FIRST_ACCEPTANCES, COOLING_FACTOR, LAST_ACCEPTANCE = (0.002, 0.3), 8, 0.005
COOLING_STAGES = 12  # at least, so that even a short annealing cools gradually
HEATS = (2**-0.5, 4)  # among many children, some must be hot enough to leave their valley
HEAT_WITH_SWITCHING = 0.35  # a move that hands work on to others disturbs more
WORK_WEIGHT, WORK_WEIGHTS = 0.6, (1 / 16, 2**0.5)  # what a move pays for each tick of added work
CAPPED_ACCEPTANCES, CAPPED_WORK_WEIGHT, CAPPED_STRICTNESS = (0.025, 0.1), 0.2, 20
PENALTIES = (2, 0.1, 2000)  # first, least and most cost of a tick beyond a limit, in job delays
PENALTY_STEP = 1.02  # slow, so that the search crosses the limit to and fro
CROWDED_FROM, CROWDING_WEIGHT = 0.97, 0.25  # what is so near the best maximum costs a little too
LOOKAHEAD, MOST_LOOKAHEAD = 20, 120  # ranks placed past a change, and one more for each machine
LOOKAHEAD_GROWTH = 3  # so that a change which lasts is measured only a few times
REVIEW_STEPS, OPERATIONS_PER_REVIEW_STEP = 64, 4  # a review costs about as much as a few steps
ODDS_OF_ANY_OPERATION = 4  # one move in so many is not on a costly path
ODDS_OF_PASSING_QUEUES = 4  # one shift in so many lets other machines change their order
ODDS_OF_NO_SWITCHING = 4  # after the other moves, delayed work goes to whoever is free
ODDS_OF_A_WISH = 12  # one move in so many picks staff at random; the usual choice is mostly right
ODDS_OF_HOLDING = 3  # one move in so many on an oven changes whether a load waits for the lot
MISSING_WEIGHT = 0.5  # of a late job's cost: how much more it costs if it is late by far
FARTHEST_PASS = 12  # rivals; longer shifts are nearly always refused
LATENESS_STEP, LATENESS_SCALES = 4, 10  # mean durations at most, and how often that may be halved
BACKFILL = 3  # mean durations by which work may go back into a gap in a pool

# Flow lines
LEAST_LINE = 20  # jobs; with fewer, moves of single operations find the best order too
MOST_BACKFLOW = 0.05  # the share of all steps that may go against the line's direction
SHARE_OF_LINE = 0.65  # of the time; the rest refines the schedule, where jobs may overtake
LINE_STEP_SECONDS = 30e-9  # for each mode of a job
LINE_HEATS = (0.12, 0.01)  # first and last, in what a delay of one operation costs
JOBS_DELAYED = 0.3  # the share of them that a move usually delays
JOB_SHIFT_SCALES = 5  # how often a move's reach may be halved; short ones are cheap and gentle
JOB_LOOKAHEAD = 4  # jobs placed past a change before its outlook is judged

# Fronts
FRONT_CHILDREN = 400  # each adds a point or two
FRONT_SWEEPS, FRONT_CONSTRUCTIONS = (5, 2000), 3
FRONT_STEPS_PER_TABU_STEP = 10  # which costs about as much
SHARE_OF_EXTREMES, SHARE_OF_CROSSES = 0.1, 0.2  # most children refine one known point
WORK_ON_EXTREMES = 4  # times the usual, since they anchor the rest
CAP_SHIFT, LEAST_FRONT_WIDTH = 0.3, 0.02  # shares of the front's width, and of its values
