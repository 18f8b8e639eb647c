% For `assume`, which MiniZinc has from 2.10 on.
predicate fzn_assume(array[int] of var bool: b :: promise_ctx_monotone);
