/** An experiment and its steps. Each step holds its options and does its own work. */
package org.safecharge.experiment.step;
