module consumer {
    requires org.bxor;
}
