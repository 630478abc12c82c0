package org.safecharge.plan.internal.lp;

import org.safecharge.exposure.internal.SparseRow;

/** A linear constraint: the row's weighted sum of variables is at most {@code upperBound}. */
public record Constraint(SparseRow row, double upperBound) {}
