int: room;
array[1..3] of var 0..2: take;
constraint 3 * take[1] + 4 * take[2] + 5 * take[3] <= room;
solve maximize 4 * take[1] + 5 * take[2] + 7 * take[3];
