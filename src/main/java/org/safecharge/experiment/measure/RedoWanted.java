package org.safecharge.experiment.measure;

/** The operator wants the point before this one measured again. */
public final class RedoWanted extends Exception {}
