"""What each kind of answer says, and in what order. The page, reports and commands only draw it."""
