\\ The graphs on 50 nodes, as a sum over the partitions of 50.
centraliser(p) = my(size = 1, run = 0); for(i = 1, #p, run = if(i > 1 && p[i] == p[i-1], run + 1, 1); size *= run * p[i]); size;
pair_cycles(p) = sum(i = 1, #p, p[i] \ 2 + sum(j = 1, i - 1, gcd(p[i], p[j])));
graphs(n) = my(total = 0, order = n!); forpart(p = n, total += (order / centraliser(p)) << pair_cycles(p)); total / order;
start = getwalltime();
print(graphs(50));
write("/dev/stderr", "nanoseconds ", 10^6 * (getwalltime() - start));
quit
