"""Events as the commands list them: chosen by a period, and set out in the columns of the catalogues."""
