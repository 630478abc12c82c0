package org.safecharge.plan.internal.lp;

import org.safecharge.exposure.internal.SparseRow;

/** A weighted sum of variables, and the most that it may be. */
public record Constraint(SparseRow row, double upperBound) {}
