# The cycle index of the group in the file `path`, as JSON: [monomial, numerator, denominator].
group := EvalString(StringFile(path));;
start := NanosecondsSinceEpoch();;
index := CycleIndex(group, [1 .. LargestMovedPoint(group)]);;
PrintTo("*errout*", "nanoseconds ", NanosecondsSinceEpoch() - start, "\n");

flat := ExtRepPolynomialRatFun(index);;
SetPrintFormattingStatus("*stdout*", false);
Print(List([2, 4 .. Length(flat)],
    i -> [flat[i - 1], NumeratorRat(flat[i]), DenominatorRat(flat[i])]), "\n");
QuitGap();
