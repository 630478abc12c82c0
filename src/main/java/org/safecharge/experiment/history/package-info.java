/** What a run has found so far, as events and the views that follow from them. */
package org.safecharge.experiment.history;
