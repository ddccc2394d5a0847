"""What is written from a result: a case's sheets, studies, company forms and EPANET files."""
