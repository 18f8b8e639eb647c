% MiniZinc before 2.8.4 also takes an _imp form where it needs both directions, as inside an array index.
% There, each of ours posts the full reification beside the native constraint.
test hallset_needs_both_ways() = mzn_compiler_version() < 28004 /\ absent(hallset_contexts_are_safe);

% `hallset explain` sets this if no global in the model stands in an index or a factor.
opt bool: hallset_contexts_are_safe;
