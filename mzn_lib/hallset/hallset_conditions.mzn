% MiniZinc before 2.8.4 also takes an _imp form where it needs both directions, as inside an array index.
% There, each of ours posts the full reification beside the native constraint.
test hallset_needs_both_ways() = mzn_compiler_version() < 28004 /\ absent(hallset_globals_are_only_implied);

% `hallset explain` sets this if each global in the model stands directly under a guard.
opt bool: hallset_globals_are_only_implied;
