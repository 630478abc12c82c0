/** What every benchmark shares: conditions, figures, timings and child processes. */
package org.safecharge.benchmark.harness;
