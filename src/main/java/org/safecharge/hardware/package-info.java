/** The ports through which devices are used. Each driver has a sub-package of its own. */
package org.safecharge.hardware;
