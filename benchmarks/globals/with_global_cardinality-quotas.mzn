% Place students in projects with quotas, keeping some pairs apart, so that the worst-placed student is best off.
include "common.mzn";

int: students = 250;
int: projects = 50;
array[1..students] of var 1..projects: project;
var 1..projects: worst;

% Projects with low numbers are more popular.
function array[int] of int: ranking(int: s) = sort_by(1..projects, [draw(0..99, s, p) + p | p in 1..projects]);

constraint global_cardinality(project, [p | p in 1..projects], [4 | p in 1..projects], [6 | p in 1..projects]);
constraint forall(s in 1..students)(arg_sort(ranking(s))[project[s]] <= worst);
constraint forall(s, t in 1..students where s < t /\ draw(1..50, -s, t) = 1)(project[s] != project[t]);

solve :: int_search([worst] ++ project, input_order, indomain_min) minimize worst;
