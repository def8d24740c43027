// Fixtures run side by side. One that needs the process or the clock to itself is marked NonParallelizable.
[assembly: Parallelizable(ParallelScope.Fixtures)]
