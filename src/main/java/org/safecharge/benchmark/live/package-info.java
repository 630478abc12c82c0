/** Benchmarks of a running daemon: intake, trips and endurance. */
package org.safecharge.benchmark.live;
