/** Benchmarks of the planners, beside an independent solver. */
package org.safecharge.benchmark.solver;
