/** Undoes what native libraries do to the process and to the temporary folder. */
package org.safecharge.platform;
