% Which warehouses to open, and which serves each shop: capacitated facility location.
include "../globals/common.mzn";

set of int: Site = 1..40;
set of int: Shop = 1..120;
array[Shop, Site] of int: way = array2d(Shop, Site, [apart(s, 200 + w) | s in Shop, w in Site]);
array[Site] of var bool: open;
array[Shop] of var Site: site;

constraint forall(s in Shop, w in Site)(site[s] = w -> open[w]);
constraint forall(w in Site)(sum(s in Shop)(draw(5..35, s, 7) * (site[s] = w)) <= 200);

solve minimize sum(s in Shop)(way[s, site[s]]) + sum(w in Site)(draw(300..700, w, 3) * open[w]);
