/** Places on the floor: grids of points, and where a meter may be sent. */
package org.safecharge.experiment.layout;
