/** Files for power budget problems. */
package org.safecharge.files.budget;
