/** Reading tables as people save them: separators, headers, units and numbers. */
package org.safecharge.files.table;
