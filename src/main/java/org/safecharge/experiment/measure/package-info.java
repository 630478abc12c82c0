/** Taking measurements and setting foil, for any step. */
package org.safecharge.experiment.measure;
