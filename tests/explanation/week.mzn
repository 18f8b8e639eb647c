% The model behind week.json, a file of the first version of the stored format.
include "all_different.mzn";
enum Exam = {Art, Biology, Chemistry};
enum Day = {Mon, Tue, Wed};
array[Exam] of var Day: day;

constraint :: "no Wednesdays" forall(e in {Biology})(day[e] != Wed);

constraint all_different(day);
constraint day[Art] = Mon /\ day[Chemistry] = Tue;
solve satisfy;
