# The binary orbits by size of the group in the file `path`, from its table of marks.
group := EvalString(StringFile(path));;
start := NanosecondsSinceEpoch();;
points := [1 .. LargestMovedPoint(group)];;
marks := TableOfMarks(group);;
orders := OrdersTom(marks);;
fixed := List([1 .. Length(orders)], i -> 2 ^ Length(Orbits(RepresentativeTom(marks, i), points)));;
orbits := DecomposedFixedPointVector(marks, fixed);;
PrintTo("*errout*", "nanoseconds ", NanosecondsSinceEpoch() - start, "\n");

SetPrintFormattingStatus("*stdout*", false);
for order in Reversed(Set(orders)) do
    count := Sum(Intersection(Positions(orders, order), [1 .. Length(orbits)]), i -> orbits[i]);
    if count > 0 then
        Print(Size(group) / order, " ", count, "\n");
    fi;
od;
QuitGap();
