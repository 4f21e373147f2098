"""A register: a SIF list or a cause and effect matrix that someone else keeps."""

from siltrace.model.duties import ANY, AS_KIND
from siltrace.model.entry import TableEntry
from siltrace.model.kind import Kind
from siltrace.model.register_rows import RegisterTable


class Register(TableEntry):
    """Each check compares it with the functions. Nothing is calculated from it."""

    about = Kind(
        name="register",
        noun="register",
        position=95,
        example_id="REG-sif-list",
        id_pattern=r".+",
        folder="registers",
        section="Lists kept elsewhere",
        depends_on=(),
        tables=("register",),
        reads_every_table=True,
        duty=ANY,
        row_duty=AS_KIND,
        revision_matters=False,
    )

    @property
    def tables(self) -> list[RegisterTable]:
        return [table for table in self.content.tables if isinstance(table, RegisterTable)]
