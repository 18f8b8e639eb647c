"""What the searches are tuned by, each with its reason. None can change an answer.

Work is in the units of `clock.py`. Limits that guard memory or 64-bit arithmetic stand beside the code that they guard.
"""

from typing import Final

# Taking turns. A wait ratio is the work that tree search gets for each unit of another search.
TURN: Final = 2000000  # long enough to hide the cost of switching, and short enough for a prompt stop
SHORTEST_TURN: Final = 1000  # without head starts, so that tiny models meet every search
LEAST_WAIT_RATIO: Final = 0.3  # a search that keeps paying gets three quarters of the time
MOST_WAIT_RATIO: Final = 8.0  # and one that never does a ninth, so that proofs still finish
UNJUDGED_WORK: Final = 20000000  # a search needs this long before its failing to find anything means much
GAIN_MEMORY: Final = 0.08  # of the run so far; short, since early gains are far larger than later ones
CLEAR_LEAD: Final = 2.0  # in gain for work, since gains come in lumps
LEADER_HASTE: Final = 3.0  # times its turns more; the others still get enough to take the lead from it
LEADER_START: Final = 100000000  # of all the work; before it, a proof is often near
EVEN_REACH: Final = 0.55  # with less of a model in reach a proof is unlikely, and stale searches wait less
LEAST_PATIENCE: Final = 0.15  # of their longest wait, since tree search also finds solutions
MOST_PATIENCE: Final = 1.5  # where a proof is near
REACH_MEMORY: Final = 0.95  # by neighbourhood, since the kinds differ widely in what they leave open
MOST_DOUBLINGS: Final = 8  # of a wait ratio, one for each proposal that the engine turns down

# Head starts of tree search. Analysing a model costs about as much as lowering it did, so most grow with that.
HEAD_START: Final = 5000000  # most models are solved within it, and so never build a second engine
SUITED_NETWORK_START: Final = 3000000  # where ejection search is likely to be the quickest way
OTHER_NETWORK_START: Final = 20000000  # where propagation does better, as in Sudoku
BOUND_START: Final = 20000000  # probing and cores disturb tree search, which is often nearly done
RELAXATION_START: Final = 40000000  # loading HiGHS takes about a third of this
LINEAR_START: Final = 3000000  # on a mostly linear model, which the relaxation often settles at once
LOOSE_SHARE: Final = 0.05  # of its constraints may lack tight rows
LONG_SUM: Final = 8  # terms; without such a sum, a relaxation seldom refutes anything that propagation does not
VIOLATIONS_START: Final = 20000000  # on a small model tree search is soon done
VIOLATIONS_SETUP: Final = 150  # more for each variable of each constraint, which is about what building it takes
UNSOLVED_DELAY: Final = 3  # it and the bound searches are seldom the quickest way to a first solution
MIN_MEAN_VALUES: Final = 8  # with fewer values to a variable, propagation beats ejection search

# Workers.
SLACK_WAIT: Final = 4.0  # the first worker keeps to tree search, and leaves most of the rest to the others
EAGER_WAIT: Final = 0.3  # the second gives the bound searches three times their usual share
SOLE_WAIT: Final = 0.05  # a worker with one job does little else
BOUNDER_HASTE: Final = 8  # bound searches then start early, since an easy model is then another worker's to solve
FAILURES_BEFORE_SPLIT: Final = 1000  # before this, activity says too little about which literal to part on
MAX_SHARED_SIZE: Final = 80  # longer clauses seldom propagate in another worker
MAX_SHARED_GLUE: Final = 20  # likewise for clauses on more levels

# Learning.
ACTIVITY_DECAY: Final = 0.97  # activity follows the last few dozen conflicts
USUAL_GLUE: Final = 10.0  # a conflict rewards more if its clause spans fewer levels than this
LESSER_REWARD: Final = 0.28  # the clause's own literals earn less than those resolved away
MAX_ACTIVE_RANGE: Final = 1000  # on wider variables, a literal for each resolved bound would flood the engine
MINIMISING_DEPTH: Final = 24  # deeper searches for a redundant literal seldom succeed
LAZY_MINIMISING_DEPTH: Final = 4  # lazy reasons cost more to ask for
FIRST_ALLOWANCE: Final = 4000  # of learnt clauses; few keep short runs quick
ALLOWANCE_STEP: Final = 400  # each halving allows more, as long proofs need
MAX_ALLOWANCE: Final = 60000  # beyond it, visiting clauses costs more than they save
MAX_CLAUSE_WORDS: Final = 8000000  # 32 MB, for models whose clauses are very long
MIN_LEARNT_LITERALS: Final = 20000  # releasing fewer is not worth a pass over the clauses
MAX_LEFT_LITERALS: Final = 300  # once every clause is forgotten, since they slow each change of a bound
LOW_GLUE: Final = 3  # such clauses stay useful, and so age more slowly
MIN_CLAUSE_AGE: Final = 200  # so that among the newest clauses glue alone decides
LONGEST_REST: Final = 1024  # calls that implied reasoning may sit out, so that it costs little where it finds nothing

# Tree search.
FREE_RESTART_SCALE: Final = 50  # failures in the shortest run; restarts are cheap, since phases are saved
QUICK_FAILURES: Final = 30  # solutions that take fewer are a sign that the objective is creeping
QUICK_STREAK: Final = 2  # after more of those in a row, the search aims further ahead
MODEL_LEAST_SHARE: Final = 0.125  # of the runs, for the model's own search: activity mostly proves faster
MODEL_SEEKING_SHARE: Final = 0.34  # but the model's order is often the quicker way to a first solution
MODEL_MOST_SHARE: Final = 0.6  # where its clauses span far fewer levels than activity's
EVEN_GLUE_RATIO: Final = 1.6  # activity's mean glue against the model's, from which the share rises
GLUE_RATIO_SPAN: Final = 3.0  # how much more would make the share whole
GLUE_MEMORY: Final = 4096  # clauses in those means, so that they follow the search
DEEPEST_RUNS: Final = 16  # by turns with and without the deepest branch, which may be a dead end
MAX_WEIGHED: Final = 4000  # past so many variables, scanning them at each decision costs more than dom_w_deg gains
BLAME_GROWTH: Final = 1.002  # older failures count for less, so that dom_w_deg follows the search
JITTER: Final = 0.05  # enough for a seed to break ties, and too little to change an order
FIRST_WINDOW: Final = 1024  # an unbounded variable mostly has a value near zero
MAX_REMEMBERED: Final = 1000  # a wider variable's old value would only just meet each new bound
MAX_WHITTLED: Final = 200  # with more values a variable is given one, as ruling them out in turn is too slow

# Searches for a bound. Each has a wait ratio for each grade of its promise.
TURN_GROWTH_SHIFT: Final = 2  # a turn adds a quarter to the work so far, since each costs tree search its place
MAX_PROBED_CASES: Final = 32  # a variable with more values is only cut in two, and near each end
PROBING_EAGER: Final = 8.0  # it proves nothing by itself, so it never gets more than a ninth
PROBING_HOPELESS: Final = 100.0  # while it narrows nothing
STRATUM_FAILURES: Final = 200  # the best solution must be beaten, so a stratum may be as hard as the whole
PROBE_FAILURES: Final = 200  # for a first try at raising a core's sum, before other cores are sought
RETRY_GROWTH: Final = 3  # so that the earlier tries on a sum cost less than the last
TRIM_FAILURES: Final = 20  # dropping a term from a core pays only if that is quick to show
LEAST_TRIM_WORK: Final = 300000  # even a core that came at once is worth trimming
CORES_OVERTIME: Final = 20000000  # past the turn's end for a short search, whose outcome shapes all later cores
CORES_LONGER_TURNS: Final = 4  # a refutation that is cut off must start again
CORES_CREDIT: Final = 120000000  # work before it is judged, since the first cores are often the lightest
MAX_CORES: Final = 20000  # each adds a variable and two sums for good
CORES_EAGER: Final = 0.5  # it has lately closed a quarter of the gap
CORES_HOPEFUL: Final = 2.0  # a twentieth lately, or most of it in all
CORES_STALLED: Final = 4.0  # a fair part in all
CORES_DOUBTFUL: Final = 12.0  # next to nothing
LP_ROOT_ROWS: Final = 300  # added in a round, which may also double them: most rows are never needed
CUT_ROUNDS: Final = 30  # later rounds mostly make the programme denser
CONNECTION_ROUNDS: Final = 200  # those cuts are sparse, and each is needed
IDLE_CUT_ROUNDS: Final = 2  # in a row that hardly raise the bound, which end the cutting
LEAST_CUT_WORK: Final = 4000000  # for a round, so that small programmes get all their cuts
LP_LONGER_TURNS: Final = 8  # where the relaxation does the refuting, and a restart loses much
LP_CREDIT: Final = 10000000  # work for which the root is trusted before it has raised the bound
LP_FAVOURED: Final = 0.1  # on a mostly linear model, at first
LP_FAVOURED_CREDIT: Final = 50000000  # for which it is trusted there; as much again adds that ratio again
LP_EAGER: Final = 0.5  # its bound leads, and it refutes most nodes
LP_HOPEFUL: Final = 2.0  # it has closed over half the gap
LP_DOUBTFUL: Final = 8.0  # it refutes few nodes, or its bound lags
LP_HOPELESS: Final = 40.0  # both
LP_NODE_SOLVES: Final = 3  # after those, branching gains more than further rows
LP_NODE_ITERATIONS: Final = 500  # any duals give a valid inequality, so a solve may stop early
LP_FIRST_AIM_SHIFT: Final = 7  # the first aim is so small a part of the gap; each miss doubles the distance
LP_SOLVE_WORK: Final = 5000000  # the most between two polls, since HiGHS cannot be interrupted
LP_NODE_ROWS: Final = 200  # added at a node; more would slow every later solve
LP_DROP_PERIOD: Final = 16  # solves between two removals of rows, each of which disturbs the basis
LP_IDLE_SOLVES: Final = 8  # a row that is slack for so long is unlikely to bind again soon
LP_ASIDE: Final = 0.01  # a row that shares no column with the programme cannot move the cost yet
LP_MAX_ROWS: Final = 30000  # beyond it, one solve takes longer than a turn
CUT_LEAST_FRACTION: Final = 0.02  # rounding a smaller one cuts off next to nothing
CUT_LEAST_DISTANCE: Final = 0.005  # a shallower cut is not worth its row
MAX_CUTS: Final = 40  # of each kind in a round, since many are nearly parallel
CUT_DIVISORS: Final = 6  # tried on one row; the largest weights give the deepest cuts
CUT_PATH: Final = 5  # rows added up for one cut; longer paths seldom give a deep one
CLIQUE_ROW_LENGTH: Final = 30  # a longer row has too many pairs, and is mostly a whole clique already
CUT_LENGTH: Final = 100  # or a quarter of the columns: denser cuts slow every solve
CONNECTION_SHORTFALL: Final = 0.02  # a node that lacks less flow gives too shallow a cut
NESTED_CONNECTIONS: Final = 5  # cuts round one node in a round; further out they seldom bind
LP_MAX_POOL: Final = 500000  # entries of all rows, past which nodes add none, since each scan reads them all
PATTERN_DIVES: Final = 50  # the first few nearly always meet the bound, unless the model has other rules
PATTERNS_SPENT: Final = 1000.0  # the wait ratio after those

# Neighbourhood search.
COMPLETION_FAILURES: Final = 40  # a proposal fixes the decisions, so the rest should follow at once
LNS_FAILURES: Final = 40  # many short searches improve faster than a few long ones
LNS_PERSISTENCE_STEP: Final = 30  # so many in vain add as many failures again, and so neighbourhoods grow
LNS_MOST_PERSISTENCE: Final = 25  # beyond it, tree search does the same job better
BRIEF_FAILURES: Final = 20  # enough to mend a small change
LNS_MAX_DESCENT: Final = 40  # solutions in one neighbourhood, so that a creeping objective cannot hold the turn
LNS_STALE: Final = 20  # neighbourhoods without a gain, after which it may go downhill
LNS_LONGEST_DRIFT: Final = 200  # neighbourhoods before it goes back to the best; longer walks seldom return
LNS_MOBILITY: Final = 0.3  # of a stale search's tries should move it
LNS_HEATING: Final = 1.1  # at each try, so that the temperature settles within one drift
LNS_COLDEST: Final = 0.1  # at which a loss of one is as good as never taken
LNS_HOTTEST: Final = 2.0  # usual gains, so that a few neighbourhoods can make up for a loss
LNS_STEP_MEMORY: Final = 0.8  # by gain, of the usual one; short, since gains shrink fast
LNS_FAR_TRUST: Final = 0.5  # in aiming far, which pays only early on
LNS_TERM_TRUST: Final = 0.7  # in aiming at one term, which on some models is all that pays
LNS_MODEL_TRUST: Final = 0.15  # in the model's search, since activity mostly gains twice as fast
LNS_PATIENT_TRUST: Final = 0.5  # likewise in patient searches, against brief ones
LNS_SIDE_TRUST: Final = 0.4  # in the viewpoints that pay less often than the values of what the model searches on
LNS_MAX_NARROW: Final = 24  # a variable with more values may be a time, which follows from the other decisions
LNS_MIN_ORDINAL: Final = 8  # values; with fewer, a shift of one sets a variable all but free
LNS_WIDEST_SHIFT: Final = 0.06  # of the span of the values; further, and the order is lost
LNS_USUAL_SHARE: Final = 0.55  # of the variables have one value, from which the others alone say what the solution is
LNS_MAX_SETS: Final = 5  # of variables that are each a viewpoint; more would spread a short run too thin
LNS_MAX_AXES: Final = 3  # likewise
LNS_FIRST_SHARE: Final = 0.15  # of the variables; small, since a search that is cut off teaches nothing
LNS_FIRST_SIZE: Final = 15.0  # and no more than so many
LNS_LARGEST_SHARE: Final = 0.98  # short of the whole, which is tree search's job
LNS_RESIZE: Final = 1.08  # small steps, since each search says only one bit about the size
LNS_FIRST_RESIZE: Final = 0.8  # more at first, since the right size may be far off
LNS_RECOVERY_REWARD: Final = 0.1  # against a new best, for a gain that only makes up for a step downhill
LNS_SIDEWAYS_REWARD: Final = 0.02  # gains are too rare to tell the kinds apart, and one that can move may gain
LNS_LOOSE_TRUST: Final = 0.1  # in a viewpoint that leaves too much open, which is then much like tree search
BANDIT_EXPLORATION: Final = 0.4  # of the gains go to every option, since which one pays changes as the search goes on
BANDIT_MEMORY: Final = 0.93  # by gain, so that the last dozen or so decide

# List scheduling.
MAX_POPULATION: Final = 64  # a larger one would not converge within a usual time limit
POPULATION_STALL: Final = 30  # children for each member with none the best yet, by when the members are alike
MOST_MOVED_TASKS: Final = 3  # in one child; more would undo what it inherits
MOVE_REACH: Final = 4  # of a near move, in durations of the task: enough to pass a few others
MEAN_LATENESS_WEIGHT: Final = 3.0  # against the greatest lateness, which alone is mostly a plateau
TRADING_SHARE: Final = 0.08  # of the children try other capacities, which takes a propagation each
MOST_TRADED: Final = 2  # units of capacity; after more, the mother's order says little

# Violation search on networks.
EJECTION_BLOCK_STEPS: Final = 8  # in the shortest run, since most networks that yield do so early
EJECTION_LEAST_STEPS: Final = 2000  # and as many more, so that weights can build up on small ones
EJECTION_RUN_GROWTH: Final = 1.2  # from each run to the next, so that any length is reached in the end
EJECTION_RELUCTANT: Final = 15.0  # the wait ratio where it is unlikely to help
EJECTION_WAIT: Final = 0.4  # on a pure network, where it is the likeliest to succeed
EJECTION_NODE_WAIT: Final = 0.25  # more for each node of other constraints per block, which it handles less well

# Violation search for a first timetable.
INSERTION_LEAST_GROWTH: Final = 300.0  # tight bins want weights that stay near the sizes
INSERTION_MOST_FADING: Final = 0.3  # likewise
INSERTION_MOST_GROWTH: Final = 10000.0  # tight conflicts want a long memory
INSERTION_LEAST_FADING: Final = 0.01  # likewise
INSERTION_ROUNDS: Final = 30  # every other stretch of so many tries a setting at random between the two
STIRRING: Final = 0.7  # the walk's work against that of the insertions, which alone would keep meeting the same gaps
LEAST_DIFFICULTY: Final = 100  # so that evicting a variable is never free
RIVALS_DIFFICULTY: Final = 300  # of an average variable, from its conflicts
SIZE_DIFFICULTY: Final = 10000  # and from its size, since large items are by far the hardest to place
LEAST_FULLNESS: Final = 0.9  # emptier bins are packed by insertion alone
BIN_BASE_WEIGHT: Final = 4.0  # of a bin, so that one step's growth of 1 only tips a tie
BIN_MAX_WEIGHT: Final = 4096.0  # so that no one bin outweighs all the others for long
MAX_PAIRED: Final = 5  # items in a bin, up to which swapping two for one is needed and affordable
BIN_FADING_PERIOD: Final = 4  # steps for each bin, so that each is relieved a few times between halvings
ROUNDS_BEFORE_OVERFLOW: Final = 5  # most timetables are found by insertion within them
OVERFLOW_STEPS: Final = 16  # for each bin in the shortest phase; Luby's sequence gives the longer ones
FRESH_LENGTH: Final = 2  # a phase that starts afresh has more excess to trade away
PHASES_BEFORE_FRESH_START: Final = 8  # a sketch costs two more engines, so it waits for a stall
SKETCH_ROUNDS: Final = 4  # for each turn of the construction, which has stalled
SKETCH_HOT: Final = 0.7  # against a variable's mean size, so that whole variables can change days
SKETCH_COLD: Final = 0.02  # likewise; by then only the last few seats are traded
SKETCH_STEPS: Final = 200  # for each variable; a new sketch does better than a longer cooling
COVER_MEAN_ITEMS: Final = 5  # in a bin; with more, too many sets fill one
COVER_BINS: Final = 300  # the search recurses once for each
COVER_SETS: Final = 30000  # each is looked at in every try
COVER_LISTING_WORK: Final = 30000000  # so that listing the sets cannot hold up the construction for long
COVER_SHORTEST_TRY: Final = 300000  # an early wrong set is mended sooner by starting again
COVER_WASTE_RATIOS: Final = 4  # tries take turns to let a bin waste up to 1, 2, ... times the mean

# Annealing.
WORK_PER_TEMPERATURE: Final = 200000  # a hundred times what drawing its allowances costs
WALK_PER_CHECK: Final = 40  # the work between two proposals, against the work of checking one
TRUSTED_AFTER: Final = 200  # moves that pass in a row, after which an unknown rule is taken to be out of the way
MAX_PROVABLE: Final = 30  # with more variables, a pair cost leaves a proof of optimality out of the question
UNPROVABLE_WAIT: Final = 0.01  # so tree search then gets next to nothing
WARY_WAIT: Final = 0.1  # unless some rule is unknown to the moves
DISPLACEMENT_RUN: Final = 300  # steps for each variable; each run is longer by as much, and starts elsewhere
ROOM_SHARE: Final = 26  # of 256 moves, like the next four; Kempe chains, which pay best, have the rest
SWAP_SHARE: Final = 13  # swaps help only where space is short
STIRRING_SWAP_SHARE: Final = 64  # where costs do not count, and space is all that matters
KICK_SHARE: Final = 110  # kicks are cheap, and reach what a long chain would price out
FORCE_SHARE: Final = 26  # of the chains that a rule refused, since resettling is dear
CHAIN_SLACK: Final = 4.0  # temperatures past its allowance that a move may go on the way, as its end may win that back
MOLTEN: Final = 50.0  # temperatures; a variable with less at stake would take every move, to no purpose
MAX_RESETTLED: Final = 3  # with more in the way, the move is hardly ever cheap enough
MAX_SEATINGS: Final = 4  # values tried for each of them, the cheapest first
COOLING_HOT: Final = 0.6  # against nearly the highest barrier, so that the dearest variables can move at first
COLD_OF_MEAN: Final = 0.005  # against the mean barrier, below which nothing of weight moves
COLD_OF_LOW: Final = 0.2  # against nearly the lowest, if that is warmer
MEASURED_BARRIERS: Final = 600  # a sample this large gives those figures well enough
FIRST_COOLING: Final = 600  # work for each variable; short, so that there is an early solution
COOLING_GROWTH: Final = 4  # so that the earlier coolings together cost less than the last
LAST_STRETCH: Final = 200.0  # with less time left than so many of the latest, one cooling takes it all
USUAL_MARGIN: Final = 0.4  # seconds kept before the deadline, to check and print the result
LEAST_MARGIN: Final = 0.015  # the least that is, as a share of the last cooling
MOST_MARGIN: Final = 0.15  # and the most

# Displacement. The first four are against the mean of what a variable can cost.
DISPLACEMENT_TEMPERATURE: Final = 0.12  # warm enough to leave a local optimum by one dearer value
DISPLACEMENT_MARGIN: Final = 0.1  # so that waiting is dearer than any value
# Each run draws its growth between the two, since models differ in what they need.
DISPLACEMENT_LEAST_GROWTH: Final = 0.03
DISPLACEMENT_MOST_GROWTH: Final = 0.3  # likewise
DISPLACEMENT_FADING: Final = 0.03  # against the growth, so that weights settle at the same height whatever that is
DISPLACEMENT_HASTE: Final = 20.0  # faster while nobody waits, so that the walk leaves a whole placement again
WAITING_SHARE: Final = 0.3  # of the steps go to those that wait, which are few

# Violation search on any model.
REMEMBERED_VALUES: Final = 8  # for each variable; about as many as a town has useful neighbours
MAX_MENDS: Final = 8  # in one move; a longer chain is hardly ever accepted
ROAMING_ROUND: Final = 2000  # work at one temperature, which is a few moves
LEAST_MOVE_SHARE: Final = 0.02  # of the work for each kind of move, since which one pays changes as it cools
MOVE_MEMORY: Final = 0.998  # by round, of what each kind has earned
VIOLATION_TOLL: Final = 0.3  # or else a slight violation of a wide sum would never be worth mending
SEEKING_PRICE: Final = 25.0  # temperatures; without a cost, the growth of weights does the climbing
SOLVED_SHARE: Final = 0.3  # of the time at a solution; the rest is for short cuts between them
PRICE_STEP: Final = 0.02  # at each review, so that the price follows the temperature
BROKEN_WEIGHT_GROWTH: Final = 0.05  # at each review, for one constraint; faster growth hides the cost
WEIGHT_FADING: Final = 0.02  # slow, since the constraints that are hard to meet stay the same
LOST_STEPS: Final = 20  # for each variable without a solution, after which it goes back to the last
HOT_OF_RISE: Final = 0.25  # against the median rise in cost, at which most of a solution melts
COLD_OF_SMALL_RISE: Final = 0.1  # against nearly the least, at which nothing moves
WIDEST_COOLING: Final = 300.0  # hot against cold, lest a few tiny rises take most of the time
NEAR_RISES: Final = 4.0  # a cooling that ends within so many usual rises of the best may beat it if it is longer
NEAR_SHARE: Final = 0.3  # provided that it had been much further off
NEAR_WAIT: Final = 1.0  # the wait ratio after such a cooling, unless others have ended at just the best
NEAR_PATIENCE: Final = 0.4  # of the wait that it has earned, since near misses can go on for ever
ROAMING_GROWTH: Final = 1.6  # from one cooling to the next, so that any time limit sees a long one end
