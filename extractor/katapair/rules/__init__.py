"""From dictionary pairs, through aligned units, to a ranked rule table."""
