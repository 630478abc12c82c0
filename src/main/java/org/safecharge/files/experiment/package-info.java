/** Experiment files and their steps. */
package org.safecharge.files.experiment;
