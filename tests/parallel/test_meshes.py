from ranks import rerun


def test_meshes_and_their_errors_are_the_same_on_four_ranks():
    rerun(
        "mesh/formats/test_msh.py",
        "mesh/test_section.py",
        "mesh/formats/test_geo.py",
        "mesh/test_outline.py",
        "mesh/test_cracks.py",
        "mesh/test_locate.py",
        "mesh/formats/test_dxf.py",
        ranks=4,
        select="not editors and not (faulty and not outline) and not lames and not any_ and not each_way_of_drawing "
        "and not sneddon and not patch",
    )
